"""The Galois invariants with which the atlas tries to tell the orbits of a passport apart."""

import re
from functools import cache
from itertools import product
from math import gcd, prod

from sage_wbptree.all import QQ, ZZ, Differentials, LWBPTrees, PolynomialRing, libgap, matrix

# A family is looked for only in a passport with so few trees.
MOST_FAMILY_TREES = 6


def relatives(tree):
    """The tree after each permutation of black, white and faces that leaves it a tree."""
    found = [tree]
    for other in found:
        has_dual = other.passport().black_weights()[1:2] <= [1]
        moved = [other.swap_colors(), *([other.dual()] if has_dual else [])]
        # One for each passport, so that a place in the list means the same for all its trees.
        found += [x for x in moved if x.passport() not in [y.passport() for y in found]]
    return found


def duality(tree):
    """Whether the tree is unchanged by each way of permuting black, white and faces."""
    swapped = tree.swap_colors()
    is_turned = tree.passport().black_weights()[1:2] <= [1] and tree.dual() == swapped
    return swapped == tree, tree.is_self_dual(), swapped.is_self_dual(), is_turned


def has_rational_sign(passport):
    n, weights = passport.n_vertices(), map(passport.weight, passport.index_set())
    return passport.is_full() and n % 2 == 0 and ZZ((-1) ** (n // 2) * prod(weights)).is_square()


def signs(tree):
    return tuple(other.sign() for other in relatives(tree) if has_rational_sign(other.passport()))


def quotients(tree):
    return frozenset(frozenset(quotient.galois_orbit()) for quotient in tree.quotients())


def triple(tree):
    return [libgap.PermList(list(g.tuple())) for g in tree.to_constellation().g()]


def cartographic_groups(tree):
    """The group for each choice of the faces; the dessin need not stay a tree."""
    n, (a, b, c) = int(tree.passport().total_weight()), triple(tree)
    exchange = libgap.PermList([*range(n + 1, 2 * n + 1), *range(1, n + 1)])
    return [libgap.Group(x * y**exchange, exchange) for x, y in ((a, b), (b, c), (c, a))]


def cartographic_labels(tree):
    """This comes last, since GAP can take very long to identify a group of degree 24."""
    identify = libgap.function_factory("TransitiveIdentification")
    return tuple(int(identify(group)) for group in cartographic_groups(tree))


@cache
def standard_group(label):
    """The group of the library, its classes, and its normalizer modulo itself."""
    n, number = map(int, label.split("T"))
    group = libgap.function_factory("TransitiveGroup")(n, number)
    outer = libgap.SymmetricGroup(n).Normalizer(group).RightTransversal(group).AsList()
    return group, list(group.ConjugacyClasses()), list(outer)


def classes(tree):
    """The classes of the triple in its group, up to powers prime to its order and to relabeling."""
    n, generators = tree.passport().total_weight(), triple(tree)
    if n == 1:
        return ()
    group, listed, outer = standard_group(tree.monodromy_label())
    move = libgap.SymmetricGroup(n).RepresentativeAction(libgap.Group(generators), group)
    order = int(libgap.Lcm([g.Order() for g in generators]))

    @cache
    def number(i, k, j):
        element = (generators[i] ** k) ** (move * outer[j])
        shape = element.CycleStructurePerm()
        return next(
            position
            for position, c in enumerate(listed)
            if c.Representative().CycleStructurePerm() == shape
            and group.IsConjugate(c.Representative(), element)
        )

    orders = [int(g.Order()) for g in generators]
    powers = (k for k in range(1, order + 1) if gcd(k, order) == 1)
    return min(
        tuple(number(i, k % orders[i], j) for i in range(3))
        for k, j in product(powers, range(len(outer)))
    )


# In the order in which they are tried.
INVARIANTS = {
    "symmetry": lambda tree: tree.automorphism_group_order(),
    "group": lambda tree: tree.monodromy_label(),
    "duality": duality,
    "sign": signs,
    "quotients": quotients,
    "classes": classes,
    "cartographic": cartographic_labels,
}


def separations(trees):
    """For one tree of each orbit: the invariants that set it apart, and how many orbits stay alike."""
    groups, names = [list(range(len(trees)))], [[] for _ in trees]
    for name, invariant in INVARIANTS.items():
        finer = []
        for group in groups:
            parts = {}
            for i in group:
                parts.setdefault(invariant(trees[i]) if group[1:] else None, []).append(i)
            for i in group if len(parts) > 1 else ():
                names[i].append(name)
            finer += parts.values()
        groups = finer
    others = {i: len(group) - 1 for group in groups for i in group}
    return [(names[i], others[i]) for i in range(len(trees))]


def family_of(passport):
    """The passports with the same zero sums, and a discriminant of theirs that is a square here."""
    labels, trees = passport.index_set(), LWBPTrees(passport)
    if trees.cardinality() > MOST_FAMILY_TREES:
        return ""
    weights, counts = (
        [passport.weight(s) for s in labels],
        [passport.multiplicity(s) for s in labels],
    )
    sums = [
        v for v in product(*(range(k + 1) for k in counts)) if not sum(map(prod, zip(v, weights)))
    ]
    basis = matrix(QQ, sums).right_kernel().echelonized_basis_matrix()
    if basis.nrows() < 2:
        return ""
    letters = PolynomialRing(QQ, list("abcdefgh"[: basis.nrows()])).gens()
    # Each letter is a share of one weight, without its sign, such that no fractions are left.
    units = [weights[j].sign() * row.denominator() for j, row in zip(basis.pivots(), basis)]
    values = [weights[j] / unit for j, unit in zip(basis.pivots(), units)]
    general = [sum(map(prod, zip(units, letters, column))) for column in basis.columns()]
    residues = [w for w, k in zip(general, counts) for _ in range(k)]
    for f in Differentials(residues).moduli_polynomials():
        if f.degree() == 2 and (value := -f[0](*values)) and value.is_square():
            sides = (
                ", ".join(str(color * w) for w in residues if color * w(*values) > 0)
                for color in (1, -1)
            )
            factored = re.sub(r"^\((\d+)\)", r"\1", str((-f[0]).factor()))
            place = ", ".join(f"{letter} = {x}" for letter, x in zip(letters, values))
            return f"[{' | '.join(sides)}] has the discriminant {factored}, which is {value} at {place}"
    return ""
