r"""
The Galois invariants with which two trees of a passport are told apart

Each of them is a function of two trees, which gives its two values, or ``None`` if they agree.

ALGORITHM:

The symmetry, the monodromy and cartographic groups, duality and composition are classical Galois
invariants; see [LZ2004]_ and [APZ2020]_. The sign extends Zapponi's invariant [Zap2000]_; its
description by folding is our own, and is tested but not proved. Groups are compared by GAP, up to
conjugacy in the symmetric group.

EXAMPLES:

One of the two trees of this passport has a symmetry of order 2, so they are not conjugate::

    sage: from sage_wbptree.trees.invariants import INVARIANTS
    sage: S, T = LWBPTrees("4 1^2 | 2^2 1^2")
    sage: sorted(INVARIANTS["symmetry"](S, T))
    [1, 2]

The two trees of the next passport are conjugate, so each invariant agrees on them::

    sage: S, T = LWBPTrees("3 2^2 | 2^2 1^3")
    sage: [INVARIANTS[name](S, T) for name in ("symmetry", "duality", "sign")]
    [None, None, None]
"""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer

from ..runtime.limits import LimitError
from . import as_dessins

if TYPE_CHECKING:
    from sage.groups.perm_gps.permgroup import PermutationGroup_generic

    from ..passports.passport import Passport
    from .trees import LWBPTree

Values = tuple[object, object]
# GAP can take many minutes to identify a group of degree 24.
_LARGEST_LABELED_DEGREE = 23


def _differing(value: Callable[[LWBPTree], object]) -> Callable[..., Values | None]:
    """Return the invariant that compares this ``value`` of two trees."""

    def compare(first: LWBPTree, second: LWBPTree) -> Values | None:
        values = value(first), value(second)
        return values if values[0] != values[1] else None

    return compare


def _shown(group: PermutationGroup_generic) -> str | PermutationGroup_generic:
    """
    Return the label of ``group`` among the transitive groups, or in a high degree the group itself.
    """
    from ..dessins.monodromy import read_group

    return read_group(group).label() if group.degree() <= _LARGEST_LABELED_DEGREE else group


def _groups(first: LWBPTree, second: LWBPTree) -> Values | None:
    """Return the two monodromy groups, unless they are conjugate."""
    from ..dessins.monodromy import generated

    if generated(*first._strands()).is_conjugate(generated(*second._strands())):
        return None
    return _shown(first.monodromy_group()), _shown(second.monodromy_group())


def _cartographic_groups(first: LWBPTree, second: LWBPTree) -> Values | None:
    """
    Return the three cartographic groups of each tree, unless those of the two trees are alike.
    """
    from ..dessins.conjugacy import have_like_cartographic_groups

    if have_like_cartographic_groups(first._strands(), second._strands()):
        return None
    mine, theirs = (map(tree.cartographic_group, range(3)) for tree in (first, second))
    return tuple(map(_shown, mine)), tuple(map(_shown, theirs))


def _classes(first: LWBPTree, second: LWBPTree) -> Values | None:
    """
    Return the two permutation triples, unless they lie in like conjugacy classes of their groups.
    """
    from ..dessins.conjugacy import have_like_classes

    if have_like_classes(first._strands(), second._strands()):
        return None
    return tuple(first.to_constellation().g()), tuple(second.to_constellation().g())


def _dualities(labeled: LWBPTree) -> tuple[str, ...]:
    """
    Return the names of the permutations of black, white and faces that keep the unlabeled tree.
    """
    tree = labeled.forget_labels()
    swapped = tree.swap_colors()
    is_kept = {
        "black-white": swapped == tree,
        "black-faces": tree.is_self_dual(),
        "white-faces": swapped.is_self_dual(),
        "cyclic": tree._has_dual() and tree.dual() == swapped,
    }
    return tuple(name for name in is_kept if is_kept[name])


def _has_rational_sign(passport: Passport) -> bool:
    r"""
    Return whether the sign is an invariant: `(-1)^{N/2} \prod w_v` is a square, in a full passport.
    """
    n, weights = passport.n_vertices(), map(passport.weight, passport.index_set())
    if not passport.is_full() or n % 2:
        return False
    return Integer((-1) ** (n // 2) * math.prod(weights)).is_square()


def _signs(tree: LWBPTree) -> dict[Passport, Integer]:
    """
    Return the signs of the trees that come from permuting black, white and faces, by passport.

    The passports in which the sign is no invariant are left out.
    """
    relatives = [tree]
    for other in relatives:
        for moved in other.swap_colors(), *([other.dual()] if other._has_dual() else []):
            # One for each passport, which is reached in the same way from all trees of a passport.
            if all(moved.passport() != known.passport() for known in relatives):
                relatives.append(moved)
    return {x.passport(): x.sign() for x in relatives if _has_rational_sign(x.passport())}


def _orbits(trees: set[LWBPTree]) -> list[list[LWBPTree]]:
    """Return the Galois orbits of these ``trees``, sorted."""
    return sorted(map(sorted, {frozenset(tree.galois_orbit()) for tree in trees}))


def _quotients(first: LWBPTree, second: LWBPTree) -> Values | None:
    """Return the Galois orbits of the quotients of each tree, unless they are the same."""
    mine, theirs = set(first.quotients()), set(second.quotients())
    if mine == theirs:
        return None
    orbits = _orbits(mine), _orbits(theirs)
    return orbits if orbits[0] != orbits[1] else None


INVARIANTS: dict[str, Callable[[LWBPTree, LWBPTree], Values | None]] = {
    "symmetry": _differing(lambda tree: tree.automorphism_group_order()),
    "group": _groups,
    "duality": _differing(_dualities),
    "sign": _differing(_signs),
    "quotients": _quotients,
    "classes": _classes,
    "cartographic": _cartographic_groups,
}


def _chosen(without: Any) -> list[str]:
    """
    Return the names of all the invariants but those in ``without``, which is the user's input.
    """
    names = [without] if isinstance(without, str) else without
    if not isinstance(names, Iterable):
        raise TypeError(f"without must be a name or a list of names, not {reprlib.repr(without)}")
    names = list(names)
    for name in names:
        if not isinstance(name, str) or name not in INVARIANTS:
            raise ValueError(
                f"{reprlib.repr(name)} is no invariant; they are {', '.join(INVARIANTS)}"
            )
    return [name for name in INVARIANTS if name not in names]


def separating(first: LWBPTree, second: LWBPTree, without: Any) -> dict[str, Values]:
    """Return the two values of each invariant in which two trees differ."""
    names, found = _chosen(without), {}
    if first.passport() != second.passport():
        raise ValueError(
            f"the trees have different passports, {first.passport()} and {second.passport()}"
        )
    for tree in first, second:
        as_dessins.require_dessin(tree.passport(), tree._system)
    for name in names if first != second else ():
        try:
            if values := INVARIANTS[name](first, second):
                found[name] = values
        except LimitError as error:
            raise LimitError(f"{error}; or leave this invariant out: without={name!r}") from None
    return found
