"""From the objects that hold models in Python to the form that src/bridge/protocol.ts describes."""

import os
from collections.abc import Hashable, Mapping

import numpy as np

from .._labels import FileLabels
from .._loaded import is_instance
from .dictionary import from_dictionary
from .dimod_models import from_bqm, from_cqm, from_quadratic_model
from .graph import from_graph
from .matrix import from_dense, from_frame, from_sparse
from .quadratic_program import from_quadratic_program
from .wire import WireModel

__all__ = ["WireModel", "wire_model"]


def wire_model(model: object, weight: Hashable) -> WireModel:
    """`weight` is the attribute that holds the weights of a graph's edges."""
    if is_instance(model, "networkx", "Graph"):
        return from_graph(model, weight)
    if weight != "weight":
        raise TypeError("weight is an option for a networkx graph")
    if isinstance(model, str | os.PathLike):
        return WireModel({"kind": "file", "path": os.fsdecode(model)}, FileLabels(), FileLabels())
    # One of SciPy's formats is a dictionary too.
    if is_instance(model, "scipy.sparse", "sparray", "spmatrix"):
        return from_sparse(model)
    if isinstance(model, Mapping):
        return from_dictionary(model)
    # Tuples in a list are more likely edges than rows.
    if isinstance(model, np.ndarray) or (
        isinstance(model, list) and all(isinstance(row, list | np.ndarray) for row in model)
    ):
        return from_dense(model)
    for module, name, convert in (
        ("dimod", "BinaryQuadraticModel", from_bqm),
        ("dimod", "QuadraticModel", from_quadratic_model),
        ("dimod", "ConstrainedQuadraticModel", from_cqm),
        ("qiskit_optimization", "QuadraticProgram", from_quadratic_program),
        ("pandas", "DataFrame", from_frame),
    ):
        if is_instance(model, module, name):
            return convert(model)
    if is_instance(model, "dimod", "DiscreteQuadraticModel"):
        raise TypeError("convert a discrete model with dimod.ConstrainedQuadraticModel.from_discrete_quadratic_model")
    raise TypeError(
        "the model must be a QUBO dictionary, a NumPy or SciPy matrix, a networkx graph, a dimod model, "
        f"a QuadraticProgram or a path, not this {type(model).__name__}"
    )
