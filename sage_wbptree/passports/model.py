r"""
The integer model: a passport as the rest of the package knows it
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sage.structure.parent import Parent

from ..algorithms.multisets import Multiset
from ..weights import Weight
from .labels import AnyLabel, Label, label_order, label_text, parts_of
from .lookup import LabelFinder


@dataclass(frozen=True, eq=False)
class PassportModel:
    r"""
    The labels, weights and multiplicities of a valid passport, in the order of its index set.

    An index is known by its position, its *kind*. The ``integers`` stand for the
    weights in the algorithms. The vertices are the indices of the ``full`` model.

    EXAMPLES::

        sage: from sage_wbptree.passports.passport import model_of
        sage: model = model_of(Passport("1/2^2 | 1"))
        sage: model.integers, model.full.labels, model.kinds, model.members
        ((1, -2), (1/2_1, 1/2_2, -1), (0, 0, 1), ((0, 1), (2,)))
    """

    ring: Parent
    labels: tuple[AnyLabel, ...]
    weights: tuple[Weight, ...]
    multiplicities: tuple[int, ...]
    integers: tuple[int, ...]

    @cached_property
    def multiset(self) -> Multiset:
        return Multiset(self.integers, self.multiplicities)

    @cached_property
    def find(self) -> LabelFinder:
        """The function that gives the position of a label from what the user wrote for it."""
        return LabelFinder(self.labels, self.weights)

    @cached_property
    def is_full(self) -> bool:
        return max(self.multiplicities) == 1

    @cached_property
    def _vertices(self) -> _FullModel:
        return _full_model(self)

    @cached_property
    def full(self) -> PassportModel:
        """The model in which each vertex has a label of its own."""
        return self if self.is_full else self._vertices.model

    @cached_property
    def kinds(self) -> tuple[int, ...]:
        """The index of each vertex."""
        return tuple(range(len(self.labels))) if self.is_full else self._vertices.kinds

    @cached_property
    def members(self) -> tuple[tuple[int, ...], ...]:
        """The vertices of each index."""
        members: list[list[int]] = [[] for _ in self.labels]
        for vertex, kind in enumerate(self.kinds):
            members[kind].append(vertex)
        return tuple(map(tuple, members))

    def rows(self) -> Iterator[tuple[AnyLabel, Weight, int]]:
        """Iterate over the labels with their weights and multiplicities."""
        return zip(self.labels, self.weights, self.multiplicities)

    def name(self, kind: int) -> str:
        """Return the printed label at position ``kind``."""
        return label_text(self.labels[kind])

    def require_full(self, what: str) -> None:
        if not self.is_full:
            raise ValueError(
                f"{what} need a full passport; call .full() to tell equal labels apart"
            )

    def require_each_once(self, kinds: Iterable[int]) -> None:
        """Refuse ``kinds`` unless it has the position of each label exactly once."""
        unseen = set(range(len(self.labels)))
        for kind in kinds:
            if kind not in unseen:
                raise ValueError(f"the label {self.name(kind)} stands twice")
            unseen.remove(kind)
        if unseen:
            raise ValueError(f"the label {self.name(min(unseen))} is missing")

    def require_multiplicities(self, kinds: Sequence[int]) -> None:
        """Refuse ``kinds`` unless it has the position of each label as often as the passport does."""
        if self.is_full:
            return self.require_each_once(kinds)
        found = Counter(kinds)
        # A label that stands too often is named first, since the list may have been cut short.
        for kind in sorted(
            range(len(self.labels)), key=lambda k: found[k] <= self.multiplicities[k]
        ):
            if found[kind] != (count := self.multiplicities[kind]):
                often = "too often" if found[kind] > count else "too seldom"
                raise ValueError(
                    f"the label {self.name(kind)} stands {often}; its multiplicity is {count}"
                )

    def kinds_of(self, vertices: Iterable[int]) -> tuple[int, ...]:
        """Return the position of the label of each of these ``vertices``."""
        return tuple(map(self.kinds.__getitem__, vertices))

    def vertices_of(self, kinds: Iterable[int]) -> list[int]:
        """Return a vertex of each of these ``kinds``, none of them twice."""
        unused = list(map(iter, self.members))
        return [next(unused[kind]) for kind in kinds]


class _FullModel(NamedTuple):
    r"""
    The ``model`` of the full passport, and for each vertex the position of its original label.
    """

    model: PassportModel
    kinds: tuple[int, ...]


def _fresh_name(stem: str, number: int, taken: set[str]) -> str:
    r"""
    Return ``stem_number``, with underscores appended until it is not ``taken``, and mark it taken.
    """
    name = f"{stem}_{number}"
    while label_text(name) in taken:
        name += "_"
    taken.add(label_text(name))
    return name


def _full_model(model: PassportModel) -> _FullModel:
    r"""
    Return the full passport of ``model``, in which each vertex has a label of its own.

    If one of the paper's labels is repeated, all its labels of that weight get the subscripts 1,
    2, ... anew. A repeated label ``a`` of the user's becomes ``a_1``, ``a_2``, ...
    """
    stems = [parts_of(label).stem if isinstance(label, Label) else None for label in model.labels]
    repeated = {stem for stem, count in zip(stems, model.multiplicities) if count > 1}
    taken = set(map(label_text, model.labels))
    numbered: Counter[str] = Counter()
    names: list[AnyLabel] = []
    kinds_as_named = []
    for kind, (label, count) in enumerate(zip(model.labels, model.multiplicities)):
        kinds_as_named += [kind] * count
        if isinstance(label, Label) and stems[kind] in repeated:
            weight, stem, _ = parts_of(label)
            names += [Label(weight, numbered[stem] + i + 1) for i in range(count)]
            numbered[stem] += count
        elif count == 1:
            names.append(label)
        else:
            names += [_fresh_name(str(label), i + 1, taken) for i in range(count)]
    order = label_order(names) if None in stems else range(len(names))
    kinds = tuple([kinds_as_named[i] for i in order])
    full = PassportModel(
        model.ring,
        tuple([names[i] for i in order]),
        tuple([model.weights[kind] for kind in kinds]),
        (1,) * len(kinds),
        tuple([model.integers[kind] for kind in kinds]),
    )
    return _FullModel(full, kinds)
