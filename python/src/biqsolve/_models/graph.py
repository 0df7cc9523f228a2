"""A networkx graph, whose heaviest cut is wanted. Parallel edges add up, and a loop is never cut."""

from collections.abc import Hashable
from typing import Any

from .._errors import InputError
from .._labels import Labels
from .wire import WireModel, polynomial_of_terms


def from_graph(graph: Any, weight: Hashable) -> WireModel:
    if graph.is_directed():
        raise InputError(
            "the graph is directed, but Max-Cut is on undirected graphs; "
            "to count each arc as an edge, pass networkx.MultiGraph(graph.edges(data=True))"
        )
    vertices = Labels(graph)
    attributes = list(graph.edges(data=True))
    if weight not in ("weight", None) and attributes and not any(weight in data for _, _, data in attributes):
        raise InputError(f"no edge has the attribute {weight!r}")
    edges = ((u, v, 1 if weight is None else data.get(weight, 1)) for u, v, data in attributes)
    wire = {
        "kind": "max-cut",
        "names": vertices.wire,
        "edges": polynomial_of_terms(vertices, [], edges, noun="weight"),
    }
    return WireModel(wire, vertices)
