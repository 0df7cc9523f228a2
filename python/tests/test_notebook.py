"""A real Jupyter kernel, reached through sockets that are files in the test's own folder."""

import sys

from jupyter_client import KernelManager

CELL = """
import biqsolve, numpy
matrix = numpy.random.default_rng(1).integers(-9, 10, (400, 400))
announce = lambda state: state.objective and print("running", flush=True)
result = biqsolve.solve(matrix, progress=True, on_progress=announce)
print(result.status, result.bound < result.objective)
"""


def test_a_notebook_gets_a_widget_and_its_stop_button_returns_the_result(tmp_path_factory):
    manager = KernelManager(transport="ipc", ip=str(tmp_path_factory.mktemp("k") / "ipc"))
    manager.kernel_spec.argv[0] = sys.executable
    manager.start_kernel()
    client = manager.client()
    printed, shown = [], []

    def hear(message):
        shown.extend(message["content"].get("data", {}))
        if message["msg_type"] == "stream":
            if "running" in message["content"]["text"] and "running" not in printed:
                manager.interrupt_kernel()
            printed.extend(message["content"]["text"].split())

    try:
        client.start_channels()
        client.wait_for_ready(timeout=60)
        reply = client.execute_interactive(CELL, output_hook=hear, timeout=60)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    assert (reply["content"]["status"], printed[-2:]) == ("ok", ["interrupted", "True"])
    assert "application/vnd.jupyter.widget-view+json" in shown
