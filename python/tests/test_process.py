"""The life of the helper process. What would disturb pytest itself runs in a Python of its own."""

import concurrent.futures
import contextlib
import os
import signal
import subprocess
import sys
import textwrap
import threading
import time

import numpy as np
import psutil
import pytest

import biqsolve

PATIENCE = 60
PRELUDE = """
import os, signal, sys, threading
import numpy as np
import biqsolve
HARD = np.random.default_rng(1).integers(-9, 10, (400, 400))
def announce(progress, said=[]):
    if progress.objective is not None and not said:
        said.append(True)
        os.write(1, b"running\\n")
"""


def helpers(pid=None):
    found = []
    for child in psutil.Process(pid).children():
        with contextlib.suppress(psutil.Error):
            found += [child] if "--bridge" in child.cmdline() else []
    return found


def has_ended(process):
    """An orphan stays a zombie where the first process of a container reaps nothing."""
    deadline = time.monotonic() + PATIENCE
    with contextlib.suppress(psutil.NoSuchProcess):
        while process.status() != psutil.STATUS_ZOMBIE:
            if time.monotonic() > deadline:
                return False
            time.sleep(0.01)
    return True


@contextlib.contextmanager
def python(code):
    """It has a process group of its own, like a job in a terminal."""
    command = [sys.executable, "-W", "error::ResourceWarning", "-c", PRELUDE + textwrap.dedent(code)]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, text=True, start_new_session=True, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def output_of(code):
    with python(code) as process:
        output, errors = process.communicate(timeout=PATIENCE)
    assert (process.returncode, errors) == (0, "")
    return output.split()


def test_one_helper_serves_many_threads(hard_graph):
    biqsolve.solve({})
    [helper] = helpers()
    stop = threading.Event()
    with concurrent.futures.ThreadPoolExecutor(5) as pool:
        long = pool.submit(biqsolve.solve, hard_graph, signal=stop, threads=1)
        try:
            results = list(pool.map(lambda k: biqsolve.solve(-k * np.eye(k % 90 + 1)), range(200)))
        finally:
            stop.set()
    assert [result.objective for result in results] == [-k * (k % 90 + 1) for k in range(200)]
    assert long.result().status == "interrupted"
    assert helpers() == [helper]


def test_a_death_during_a_call_raises_and_the_next_call_works(hard_graph):
    biqsolve.solve({})
    [helper] = helpers()

    def kill(_):
        with contextlib.suppress(psutil.NoSuchProcess):
            helper.kill()

    with pytest.raises(biqsolve.SolverError, match="ended by signal 9"):
        biqsolve.solve(hard_graph, on_progress=kill)
    assert biqsolve.solve([[-2]]).objective == -2


@pytest.mark.parametrize("size", [1, 300])
def test_a_death_between_calls_is_not_noticed(size):
    biqsolve.solve({})
    helpers()[0].kill()
    assert biqsolve.evaluate(np.ones((size, size)), np.ones(size), solve=False).summary.best == size**2
    assert len(helpers()) == 1


def test_a_helper_that_cannot_start_raises():
    code = """
        os.environ["NODE_OPTIONS"] = "--no-such-option"
        os.close(2)
        try:
            biqsolve.solve({})
        except biqsolve.SolverError as error:
            print("status" in str(error))
        del os.environ["NODE_OPTIONS"]
        print(biqsolve.solve({}).status)
    """
    assert output_of(code) == ["True", "optimal"]


@pytest.mark.parametrize("function", ["solve", "heuristic"])
def test_ctrl_c_returns_the_best_result(function):
    code = f"""
        result = biqsolve.{function}(HARD, time_limit=3600, on_progress=announce)
        x = np.array(list(result.solution.values()))
        print(result.status, result.bound < result.objective == x @ HARD @ x, biqsolve.solve([[-1]]).status)
    """
    with python(code) as process:
        assert process.stdout.readline() == "running\n"
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=PATIENCE) == ("interrupted True optimal\n", "")


def test_a_second_ctrl_c_gives_up_the_wait():
    code = """
        import psutil, time
        biqsolve.solve({})
        [helper] = psutil.Process().children()
        helper.suspend()
        def press():
            while not done.wait(0.2):
                os.kill(os.getpid(), signal.SIGINT)
        done = threading.Event()
        threading.Thread(target=press).start()
        try:
            biqsolve.solve(HARD)
        except KeyboardInterrupt:
            done.set()
            print("raised")
        helper.resume()
        print(biqsolve.solve([[-1]]).status)
    """
    assert output_of(code) == ["raised", "optimal"]


def test_ctrl_c_is_raised_if_the_solve_had_ended_anyway():
    def press(progress):
        if progress.open == 0 and not pressed:
            pressed.append(True)
            raise KeyboardInterrupt

    pressed = []
    with pytest.raises(KeyboardInterrupt):
        biqsolve.solve([[-1]], on_progress=press)


@pytest.mark.parametrize("ending", ["exit", "kill"])
def test_no_process_is_left_behind(ending):
    code = """
        threading.Thread(target=lambda: biqsolve.solve(HARD, on_progress=announce), daemon=True).start()
        sys.stdin.readline()
    """
    with python(code) as process:
        assert process.stdout.readline() == "running\n"
        [helper] = helpers(process.pid)
        if ending == "kill":
            process.kill()
        assert process.communicate("\n", timeout=PATIENCE) == ("", "")
        assert has_ended(helper)


def test_a_fork_does_not_keep_the_parents_helper_alive():
    code = """
        import warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        biqsolve.solve({})
        if os.fork() == 0:
            print("forked", flush=True)
        sys.stdin.read()
    """
    with python(code) as process:
        assert process.stdout.readline() == "forked\n"
        [helper] = helpers(process.pid)
        process.kill()
        assert has_ended(helper)


def test_forks_have_helpers_of_their_own_while_the_parent_solves():
    code = """
        import multiprocessing
        def work(k):
            return biqsolve.solve([[-k]])
        stop, running, results = threading.Event(), threading.Event(), []
        options = {"signal": stop, "threads": 1, "on_progress": lambda _: running.set()}
        thread = threading.Thread(target=lambda: results.append(biqsolve.solve(HARD, **options)))
        thread.start()
        running.wait()
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(sum(result.objective for result in pool.map(work, range(10))))
        stop.set()
        thread.join()
        print(results[0].status)
    """
    assert output_of(code) == ["-45.0", "interrupted"]


def test_closed_streams_and_a_removed_working_folder():
    code = """
        os.mkdir("gone"); os.chdir("gone"); os.rmdir("../gone")
        os.close(0)
        print(biqsolve.solve([[-1]]).status)
    """
    assert output_of(code) == ["optimal"]


def test_a_proof_that_cannot_be_written_is_noticed_and_costs_no_result():
    code = """
        import resource
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))
        notices = []
        result = biqsolve.solve(HARD[:10, :10], proof="run.proof", on_notice=notices.append)
        print(result.status, len(result.output_errors), result.output_errors[0] in notices)
    """
    assert output_of(code) == ["optimal", "1", "True"]


def test_optional_libraries_are_not_imported():
    code = """
        biqsolve.evaluate({(0, 1): 1}, [[0, 1]])
        print(len({"dimod", "qiskit_optimization", "scipy", "networkx", "pandas"} & set(sys.modules)))
    """
    assert output_of(code) == ["0"]
