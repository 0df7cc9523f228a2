"""Recognises the objects of optional libraries without importing these."""

import sys


def is_instance(value: object, module: str, *classes: str) -> bool:
    """A library that has not been imported has made no objects."""
    loaded = sys.modules.get(module)
    return loaded is not None and any(isinstance(value, getattr(loaded, name, ())) for name in classes)
