"""Slow, literal versions of the mathematics. Nothing here imports the package."""

from collections import Counter
from fractions import Fraction
from itertools import accumulate, combinations, pairwise, permutations, product, takewhile
from math import factorial, prod

from hypothesis import strategies as st


def integer_partitions(n, largest=None):
    if n == 0:
        yield ()
    for first in range(min(n, largest or n), 0, -1):
        for rest in integer_partitions(n - first, first):
            yield (first, *rest)


def small_passports(max_weight, max_vertices=99):
    return [
        (black, white)
        for n in range(1, max_weight + 1)
        for black, white in product(integer_partitions(n), repeat=2)
        if len(black) + len(white) <= max_vertices
    ]


def signed(black, white):
    return [*black, *(-w for w in white)]


@st.composite
def passports(draw, max_side=4, max_weight=9):
    """Black weights, and white weights that cut the same total elsewhere."""
    black = draw(st.lists(st.integers(1, max_weight), min_size=1, max_size=max_side))
    total = sum(black)
    cuts = draw(st.sets(st.integers(1, total), max_size=max_side - 1)) | {0, total}
    return black, [b - a for a, b in zip(sorted(cuts), sorted(cuts)[1:])]


def set_partitions(items):
    if not items:
        yield []
        return
    for smaller in set_partitions(items[1:]):
        yield [[items[0]], *smaller]
        for i, block in enumerate(smaller):
            yield [*smaller[:i], [items[0], *block], *smaller[i + 1 :]]


def zero_sum_partitions(weights):
    return [
        blocks
        for blocks in set_partitions(list(range(len(weights))))
        if all(sum(weights[v] for v in block) == 0 for block in blocks)
    ]


def partition_polynomial(weights):
    """{length: sum of X(p)}."""
    terms = Counter()
    for blocks in zero_sum_partitions(weights):
        terms[len(blocks)] += prod(factorial(len(block) - 1) for block in blocks)
    return dict(terms)


def kochetkov(weights):
    edges = len(weights) - 1
    return sum(x * (-edges) ** (k - 1) for k, x in partition_polynomial(weights).items()) // edges


def _edge_weights(weights, edges):
    """Strip leaves; None unless the edges form a forest that uses up every weight."""
    left, edges, found = [abs(w) for w in weights], set(edges), []
    while edges:
        degree = Counter(v for edge in edges for v in edge)
        edge = next((e for e in edges if 1 in (degree[e[0]], degree[e[1]])), None)
        if edge is None:
            return None
        amount = left[edge[0] if degree[edge[0]] == 1 else edge[1]]
        found.append(amount)
        for v in edge:
            left[v] -= amount
        edges.remove(edge)
    return None if any(left) else found


def plane_forests(weights, connected=True, least_edge=1):
    """Every rotation system, each cyclic order starting at its least vertex."""
    n = len(weights)
    pairs = [(b, w) for b in range(n) for w in range(n) if weights[b] > 0 > weights[w]]
    for size in [n - 1] if connected else range(1, n):
        for edges in combinations(pairs, size):
            amounts = _edge_weights(weights, edges)
            if amounts is None or min(amounts) < least_edge:
                continue
            around = [sorted(sum(e) - v for e in edges if v in e) for v in range(n)]
            yield from product(*([(a[0], *p) for p in permutations(a[1:])] for a in around))


def rooted_shape(rotation, labels, vertex, first):
    """A nested tuple that determines the tree rooted at the edge from vertex to first."""

    def branch(v, parent):
        i = rotation[v].index(parent)
        return labels[v], tuple(branch(u, v) for u in rotation[v][i + 1 :] + rotation[v][:i])

    return branch(vertex, first), branch(first, vertex)


def rooted_shapes(rotation, labels, weights):
    return [
        rooted_shape(rotation, labels, v, u)
        for v in range(len(rotation))
        if weights[v] > 0
        for u in rotation[v]
    ]


def combing(steps):
    """The edges {(k, l): weight} and cyclic orders of the paper's edge criterion, from 0."""
    n, H = len(steps), [0, *accumulate(steps)]
    edges, bottom = {}, {}
    for k, m in combinations(range(1, n + 1), 2):
        above = max(H[k - 1], H[m], 0), min(H[k:m])
        below = max(H[k:m]), min(H[k - 1], H[m], 0)
        for low, high in above, below:
            if high > low:
                edges[k - 1, m - 1], bottom[k - 1, m - 1] = high - low, low
    orders = []
    for i in range(n):
        right = sorted((bottom[e], e[1]) for e in edges if e[0] == i)
        left = sorted(((bottom[e], e[0]) for e in edges if e[1] == i), reverse=True)
        orders.append([other for _, other in right + left])
    return edges, orders


def folding(rotation, weights, a, b, by_the_side=False):
    """
    Construction 2.15: draw a rectangle for each edge, and read the vertices from left to right.

    Step (3) turns by the color of the vertex, or ``by_the_side`` of the axis, as the paper prints it.
    """

    def beyond(v, u):
        return [u, *(x for w in rotation[u] if w != v for x in beyond(u, w))]

    def height(v, u):
        return abs(sum(weights[x] for x in beyond(v, u)))

    def following(v, u, anticlockwise):
        around = list(rotation[v] if anticlockwise else rotation[v][::-1])
        return around[around.index(u) + 1 :] + around[: around.index(u)]

    def stack(v, base, others, is_left_aligned):
        """Draw the edges from v to the others on that to base, away from the axis."""
        left, right, bottom, top = drawn[frozenset((v, base))]
        for i, u in enumerate(others, 1):
            width, h = (right - left) / 3**i, height(v, u)
            bottom, top = (top, top + h) if top > 0 else (bottom - h, bottom)
            sides = (left, left + width) if is_left_aligned else (right - width, right)
            drawn[frozenset((v, u))] = (*sides, bottom, top)
            waiting.append((u, v))

    path, drawn, waiting = [a], {}, []
    while path[-1] != b:
        path.append(next(u for u in rotation[path[-1]] if b in beyond(path[-1], u)))
    for i, (v, u) in enumerate(pairwise(path)):
        levels = (0, height(v, u)) if weights[v] > 0 else (-height(v, u), 0)
        drawn[frozenset((v, u))] = (Fraction(i), Fraction(i + 1), *levels)
    for k, v in enumerate(path):
        for base in path[k + 1 : k + 2] + path[max(k - 1, 0) : k]:
            others = takewhile(lambda u: u not in path, following(v, base, weights[v] > 0))
            stack(v, base, others, path.index(base) > k)
    while waiting:
        w, v = waiting.pop()
        is_above, is_black = drawn[frozenset((v, w))][3] > 0, weights[w] > 0
        stack(w, v, following(w, v, is_above if by_the_side else is_black), is_above == is_black)
    # Above the axis a rectangle has its black end on the left, and below it on the right.
    places = [
        {box[(weights[v] > 0) != (box[3] > 0)] for edge, box in drawn.items() if v in edge}
        for v in range(len(rotation))
    ]
    assert all(len(place) == 1 for place in places)
    return sorted(range(len(rotation)), key=lambda v: min(places[v]))


def is_tree_permutation(steps):
    """The three conditions of the paper, as printed."""
    n, H = len(steps), [0, *accumulate(steps)]
    for k, m in combinations(range(1, n + 1), 2):
        if H[k - 1] == H[m] > 0 and not min(H[k:m]) < H[m]:
            return False
        if H[k - 1] == H[m] < 0 and not max(H[k:m]) > H[m]:
            return False
    return 0 not in H[1:-1]


def from_least(cycle):
    i = cycle.index(min(cycle))
    return tuple(cycle[i:]) + tuple(cycle[:i])


def rotation_of(forest):
    """The rotation system of an element, read through its public methods."""
    number = {v: i for i, v in enumerate(forest.vertices())}
    return tuple(from_least([number[u] for u in forest.neighbors(v)]) for v in forest.vertices())


def random_tree(n, generator, weight=lambda generator: generator.randint(1, 9)):
    """The signed weight and the neighbors of each vertex, in a shape from paths to hubs."""
    neighbors, weights, colors = {0: []}, Counter(), [1]
    reach = generator.choice([1, 2, 5, n, -2])
    for v in range(1, n):
        u = generator.randrange(*((max(0, v - reach), v) if reach > 0 else (min(v, 3),)))
        neighbors[u].insert(generator.randint(0, len(neighbors[u])), v)
        neighbors[v], amount = [u], weight(generator)
        colors.append(-colors[u])
        weights[v] += colors[v] * amount
        weights[u] += colors[u] * amount
    return dict(weights), neighbors
