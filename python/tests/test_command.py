"""The installed command, and each part of the core that loads a file or a package of its own."""

import json
import subprocess
import sysconfig
from pathlib import Path

import pytest

import biqsolve

COMMAND = Path(sysconfig.get_path("scripts"), "biqsolve")


def run(*arguments):
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=False)


def test_the_command_has_the_packages_version():
    assert run("--version").stdout.strip() == biqsolve.__version__


def test_the_command_solves_reports_and_shares_proofs(medium_graph):
    lines = [f"{u + 1} {v + 1} 1" for u, v in medium_graph.edges]
    Path("graph.rudy").write_text("\n".join([f"{len(medium_graph)} {len(lines)}", *lines]))
    objective = biqsolve.solve(medium_graph, proof="python.proof").objective
    done = run("solve", "graph.rudy", "--json", "--threads", "2", "--report", "run.html")
    assert json.loads(done.stdout)["objective"] == objective
    assert "uPlot" in Path("run.html").read_text(encoding="utf-8")
    assert run("verify", "graph.rudy", "python.proof").returncode == 0


def test_the_command_has_the_cores_exit_status():
    done = run("solve", "absent.lp")
    assert (done.returncode, "absent.lp" in done.stderr) == (2, True)


@pytest.mark.parametrize("bound", ["bundle", "quasi-newton"])
def test_the_other_bounds_are_there(medium_graph, bound):
    graph = medium_graph.subgraph(range(30))
    assert biqsolve.solve(graph, bound=bound, enumeration=False).objective == biqsolve.solve(graph).objective


def test_every_exported_name_exists():
    assert all(getattr(biqsolve, name) for name in biqsolve.__all__)
    with pytest.raises(AttributeError):
        _ = biqsolve.Task
