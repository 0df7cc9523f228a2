"""Runs the Python blocks of each page in order. A comment after a `print` must be what it prints."""

import inspect
import re
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/python-tutorial.md"])
def test_the_examples_print_what_they_show(page):
    Path("instances").symlink_to(CHECKOUT / "instances")
    text = (CHECKOUT / page).read_text(encoding="utf-8")
    code = "".join(re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL))
    lines = enumerate(code.splitlines(), 1)
    shown = {number: line.split("  # ")[1] for number, line in lines if re.search(r"print\(.*\)  # ", line)}
    printed = {}

    def capture(*values):
        printed[inspect.currentframe().f_back.f_lineno] = " ".join(map(str, values))

    exec(code, {"print": capture})
    assert shown
    assert {number: printed.get(number) for number in shown} == shown
