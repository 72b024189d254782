r"""
The vertices of a passport: one label for each copy of an index
"""

from __future__ import annotations

from collections import Counter
from typing import Any, NamedTuple

from .arguments import PassportData
from .labels import Label, label_order, label_text


class Vertices(NamedTuple):
    r"""
    The columns of the full passport, with the index (*kind*) of each vertex, and the converse.

    EXAMPLES::

        sage: from sage_wbptree.passports.arguments import passport_data
        sage: from sage_wbptree.passports.vertices import told_apart
        sage: told_apart(passport_data("1^2 | 2")).members
        ((0, 1), (2,))
    """

    data: PassportData
    kinds: tuple[int, ...]
    members: tuple[tuple[int, ...], ...]


def _fresh_name(stem: str, number: int, taken: set[str]) -> str:
    name = f"{stem}_{number}"
    while label_text(name) in taken:
        name += "_"
    taken.add(label_text(name))
    return name


def told_apart(data: PassportData) -> Vertices:
    r"""
    Return the vertices of a passport.

    The paper's labels of a repeated weight are numbered anew from 1. A label
    ``a`` of the user's with multiplicity `m` gives ``a_1`` to ``a_m``.

    EXAMPLES::

        sage: from sage_wbptree.passports.arguments import passport_data
        sage: from sage_wbptree.passports.vertices import told_apart
        sage: told_apart(passport_data("1_1^2 1_2 | 3")).data.labels
        (1_1, 1_2, 1_3, -3)
    """
    if max(data.multiplicities) == 1:
        kinds = tuple(range(len(data.labels)))
        return Vertices(data, kinds, tuple([(kind,) for kind in kinds]))
    stems = [label._stem if isinstance(label, Label) else None for label in data.labels]
    repeated = {stem for stem, count in zip(stems, data.multiplicities) if count > 1}
    taken = set(map(label_text, data.labels))
    numbered: Counter[str] = Counter()
    names: list[Any] = []
    owners = []
    for kind, (label, stem, count) in enumerate(zip(data.labels, stems, data.multiplicities)):
        owners += [kind] * count
        if stem is not None and stem in repeated:
            names += [Label(label._weight, numbered[stem] + i + 1) for i in range(count)]
            numbered[stem] += count
        elif count == 1:
            names.append(label)
        else:
            names += [_fresh_name(str(label), i + 1, taken) for i in range(count)]
    order = label_order(names) if None in stems else range(len(names))
    kinds = tuple([owners[i] for i in order])
    members: list[list[int]] = [[] for _ in data.labels]
    for vertex, kind in enumerate(kinds):
        members[kind].append(vertex)
    full = PassportData(
        data.ring,
        tuple([names[i] for i in order]),
        tuple([data.weights[kind] for kind in kinds]),
        (1,) * len(kinds),
        tuple([data.integers[kind] for kind in kinds]),
    )
    return Vertices(full, kinds, tuple(map(tuple, members)))
