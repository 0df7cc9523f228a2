"""These tests need the installed package. Answers are checked by dimod's exact solvers or by trying every point."""

import networkx as nx
import pytest


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def hard_graph():
    """Its proof would take hours, so a solve runs until it is stopped."""
    return nx.gnp_random_graph(220, 0.5, seed=1)


@pytest.fixture(scope="session")
def medium_graph():
    """It is too large to enumerate, so it needs bounds."""
    return nx.gnp_random_graph(45, 0.5, seed=2)
