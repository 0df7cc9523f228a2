"""The user's labels, which may be of any hashable type, and the names that stand for them in the core."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from ._errors import InputError
from ._numbers import Number, number_list


class Labels:
    """A name is its label as it prints, so that messages and files of solutions can use it, unless two print alike."""

    def __init__(self, labels: Iterable[Hashable]):
        self.labels: Sequence[Hashable] = labels if isinstance(labels, range) else list(labels)

    @cached_property
    def names(self) -> list[str]:
        names = [str(label) for label in self.labels]
        if "" in names or len(set(names)) < len(names):
            names = [repr(label) for label in self.labels]
            if len(set(names)) < len(names):
                names = [f"{name}#{place}" for place, name in enumerate(names)]
        return names

    @property
    def wire(self) -> list[str] | int:
        """The names, or just their number if they count from 0."""
        return len(self.labels) if self.labels == range(len(self.labels)) else self.names

    @cached_property
    def places(self) -> dict[Hashable, int]:
        return {label: place for place, label in enumerate(self.labels)}

    @cached_property
    def _by_name(self) -> dict[str, Hashable]:
        return dict(zip(self.names, self.labels, strict=True))

    def name_of(self, label: Hashable) -> str:
        if label not in self.places:
            raise InputError(f"the model has no variable {label!r}")
        return self.names[self.places[label]]

    def label_of(self, name: str) -> Any:
        return self._by_name[name]

    def labelled(self, values: Mapping[str, float] | list[float]) -> dict[Any, float]:
        """Values by name, or in order, as values by label."""
        if isinstance(values, list):
            return dict(zip(self.labels, values, strict=True))
        return {label: values[name] for name, label in zip(self.names, self.labels, strict=True) if name in values}

    def named(self, point: object, what: str) -> dict[str, Number]:
        """Values by label as values by name."""
        if not isinstance(point, Mapping):
            raise TypeError(f"{what} must be a mapping from variables to values, not a {type(point).__name__}")
        keys = list(point)
        values = number_list(list(point.values()), lambda place: f"the value of {keys[place]!r} in {what}")
        named = dict(zip(map(self.name_of, keys), values if isinstance(values, list) else values.tolist(), strict=True))
        if len(named) < len(keys):
            raise InputError(f"{what} gives a variable twice")
        return named


class FileLabels(Labels):
    """Those of a model in a file, which are its names. Only the core knows them."""

    def __init__(self) -> None:
        super().__init__([])

    def name_of(self, label: Hashable) -> str:
        return str(label)

    def label_of(self, name: str) -> Any:
        return name

    def labelled(self, values: Any) -> dict[Any, float]:
        return dict(values)
