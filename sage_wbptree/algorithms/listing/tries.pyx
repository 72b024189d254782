# cython: boundscheck=False, wraparound=False, cdivision=True
r"""
Random tries at a tree, each of which stops as soon as it has failed

A try usually lasts a few steps. It starts from the order in which the last one left its arrays,
which does no harm, since each step draws uniformly from what is unused.

ALGORITHM:

These are the inner loops of ``rejection``. Permutations are drawn by the Fisher-Yates shuffle and
tested by Proposition 2.9 of [LS]_. The random words come from the generator ``xoshiro256**``
[BV2021]_, seeded from Sage's random state, and are brought into a range without bias as in
[Lem2019]_.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..buffers cimport Buffers

# Python's generator is asked for this number of 32-bit words at a time.
cdef Py_ssize_t WORDS_AT_ONCE = 1 << 14


cdef struct State:
    uint64_t a, b, c, d


cdef inline uint64_t _turned(uint64_t x, int bits) noexcept:
    return (x << bits) | (x >> (64 - bits))


cdef inline uint64_t _next(State *s) noexcept:
    """Return the next 64 random bits, by Blackman and Vigna's xoshiro256**."""
    cdef uint64_t result = _turned(s.b * 5, 7) * 9, shifted = s.b << 17
    s.c ^= s.a
    s.d ^= s.b
    s.b ^= s.c
    s.a ^= s.d
    s.c ^= shifted
    s.d = _turned(s.d, 45)
    return result


cdef inline uint32_t _below(State *s, uint32_t n) noexcept:
    """Return an exactly uniform number from 0 to ``n - 1``, by Lemire's method."""
    cdef uint64_t product = (_next(s) >> 32) * n
    while <uint32_t>product < n and <uint32_t>product < (<uint32_t>0 - n) % n:
        product = (_next(s) >> 32) * n
    return product >> 32


cdef class Tries:
    """A kind of try. After a success, ``outcome`` tells what it drew."""

    cdef Buffers buffers

    def __cinit__(self):
        self.buffers = Buffers()

    cdef int *numbers(self, values, Py_ssize_t length) except NULL:
        cdef int *table = <int *>self.buffers.zeros(length + 1, sizeof(int))
        for i, value in enumerate(values):
            table[<Py_ssize_t>i] = value
        return table

    cdef bint succeeds(self, State *state) noexcept:
        return False


cdef class Shuffles(Tries):
    r"""
    A random permutation of ``weights`` whose total is under `2^{62}`; it must comb to a tree.

    The paper's criterion looks only backwards. A stack keeps the heights, on this side of the axis,
    that the walk has not passed again since it left them, and the walk must not land on one.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.tries import Shuffles, first_success
        sage: shuffles = Shuffles([2, 1, -2, -1])
        sage: first_success([shuffles], [1], current_randstate().python_random(), 1000)
        0
        sage: Permutation([v + 1 for v in shuffles.outcome()]) in TreePermutations("2 1 | 2 1")
        True
    """

    cdef int size, depth
    cdef int *order
    cdef int64_t *weights
    cdef int64_t *stack
    cdef int64_t height

    def __init__(self, weights):
        self.size, self.order = len(weights), self.numbers(range(len(weights)), len(weights))
        self.weights = <int64_t *>self.buffers.zeros(self.size, sizeof(int64_t))
        self.stack = <int64_t *>self.buffers.zeros(self.size, sizeof(int64_t))
        for vertex, weight in enumerate(weights):
            self.weights[<Py_ssize_t>vertex] = weight

    cdef inline bint steps_to(self, int vertex) noexcept:
        """Append ``vertex``, which is not the last; return whether this may still give a tree."""
        cdef int64_t height = self.height + self.weights[vertex]
        cdef int64_t size = height if height > 0 else -height
        if (height > 0) != (self.height > 0):
            self.depth = 0
        while self.depth and self.stack[self.depth - 1] > size:
            self.depth -= 1
        if not height or (self.depth and self.stack[self.depth - 1] == size):
            return False
        self.stack[self.depth], self.height = size, height
        self.depth += 1
        return True

    cdef bint succeeds(self, State *state) noexcept:
        cdef int i, j
        self.height = self.depth = 0
        for i in range(self.size - 1):
            j = i + _below(state, self.size - i)
            self.order[i], self.order[j] = self.order[j], self.order[i]
            if not self.steps_to(self.order[i]):
                return False
        return True

    cdef int succeeds_as_in_python(self, _Words words) except -1:
        """Shuffle as ``random.shuffle`` would with these ``words``; return if that gives a tree."""
        cdef int i, j, bits = (<object>self.size).bit_length()
        for i in range(self.size):
            self.order[i] = i
        for i in range(self.size - 1, 0, -1):
            bits -= not (i + 1) >> (bits - 1)
            j = i + 1
            while j > i:
                j = words.take() >> (32 - bits)
            self.order[i], self.order[j] = self.order[j], self.order[i]
        self.height = self.depth = 0
        for i in range(self.size - 1):
            if not self.steps_to(self.order[i]):
                return False
        return True

    def outcome(self):
        """Return the permutation."""
        return [self.order[i] for i in range(self.size)]


cdef class Deals(Tries):
    r"""
    Cutting and dealing, for the positive weights of the ``cut`` and of the ``dealt`` color.

    The vertices that are cut are rows of strands, and the first is the root. A gap between two
    strands is known by the strand before it. Whether it is glued is decided only when needed.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.tries import Deals, first_success
        sage: deals = Deals([1, 2], [3])
        sage: first_success([deals], [1], current_randstate().python_random(), 1000)
        0
        sage: deals.outcome()
        [[0, 1]]
    """

    # All the gaps, with the decided ones first, and the place of each in that list.
    cdef int *gaps
    cdef int *places
    cdef int gap_count, decided, glue, glue_left
    # The first strands of the edges that lead up, and of the known unused ones that lead down.
    cdef int *ups
    cdef int *downs
    cdef int up_count, down_count
    # The weights to be reached, the first strands of the edges as dealt, and where each hand ends.
    cdef int *wanted
    cdef int *edges
    cdef int *ends
    cdef int hand_count

    def __init__(self, cut, dealt):
        starts, gaps, places = [], [], []
        for weight in cut:
            starts.append(len(places))
            places += [*range(len(gaps), len(gaps) + weight - 1), -1]
            gaps += range(starts[len(starts) - 1], len(places) - 1)
        self.gap_count, self.up_count, self.hand_count = len(gaps), len(cut) - 1, len(dealt)
        self.glue = len(places) - self.up_count - self.hand_count
        self.gaps, self.places = self.numbers(gaps, len(gaps)), self.numbers(places, len(places))
        self.ups, self.downs = self.numbers(starts[1:], len(cut)), self.numbers((), len(dealt))
        self.wanted, self.ends = self.numbers(dealt, len(dealt)), self.numbers((), len(dealt))
        self.edges = self.numbers((), len(cut) + len(dealt))

    cdef inline void decide(self, int gap) noexcept:
        cdef int other = self.gaps[self.decided], place = self.places[gap]
        self.gaps[place], self.places[other] = other, place
        self.gaps[self.decided], self.places[gap] = gap, self.decided
        self.decided += 1

    cdef inline int weight_from(self, int strand, int most, State *state) noexcept:
        """The weight of the edge that starts at ``strand``, or more than ``most``."""
        cdef int weight = 1
        cdef bint is_glued
        # A gap that was decided before is not glued, or it would belong to an earlier edge.
        while weight <= most and self.places[strand] >= self.decided:
            is_glued = <int>_below(state, self.gap_count - self.decided) < self.glue_left
            self.decide(strand)
            if not is_glued:
                self.downs[self.down_count] = strand + 1
                self.down_count += 1
                break
            self.glue_left -= 1
            weight, strand = weight + 1, strand + 1
        return weight

    cdef inline int next_down(self, int left, State *state) noexcept:
        """The first strand of one of the ``left`` edges that lead down."""
        cdef int strand, i = _below(state, left)
        if i < self.down_count:
            self.down_count -= 1
            strand, self.downs[i] = self.downs[i], self.downs[self.down_count]
            return strand
        strand = self.gaps[self.decided + _below(state, self.gap_count - self.decided)]
        self.decide(strand)
        return strand + 1

    cdef bint succeeds(self, State *state) noexcept:
        cdef int hand, missing, strand, j, used = 0, count = 0
        self.decided, self.glue_left, self.downs[0], self.down_count = 0, self.glue, 0, 1
        for hand in range(self.hand_count):
            missing, strand = self.wanted[hand], self.next_down(self.hand_count - hand, state)
            while True:
                self.edges[count] = strand
                count += 1
                missing -= self.weight_from(strand, missing, state)
                if missing <= 0 or used == self.up_count:
                    break
                j = used + _below(state, self.up_count - used)
                strand, self.ups[j] = self.ups[j], self.ups[used]
                self.ups[used] = strand
                used += 1
            if missing:
                return False
            self.ends[hand] = count
        return True

    def outcome(self):
        """Return for each dealt vertex the first strands of its edges, of which one leads down."""
        ends = [self.ends[hand] for hand in range(self.hand_count)]
        return [[self.edges[i] for i in range(start, end)] for start, end in zip([0, *ends], ends)]


def first_success(list kinds, list tickets, random, Py_ssize_t count):
    """
    Make up to ``count`` tries, each of one of the ``kinds``, in proportion to its ``tickets``.

    Return the position of the kind that succeeds first, or ``None``.
    """
    cdef State state
    state.a, state.b, state.c = [random.getrandbits(64) for _ in range(3)]
    state.d = random.getrandbits(64) | 1
    cdef Tries table = Tries(), only = kinds[0]
    cdef int *shares = table.numbers(tickets, len(tickets))
    cdef int kind, ticket, total = sum(tickets), has_choice = len(kinds) > 1
    cdef Py_ssize_t attempt
    for attempt in range(count):
        if not attempt & 255:
            PyErr_CheckSignals()
        kind, ticket = 0, _below(&state, total) if has_choice else 0
        while ticket >= shares[kind]:
            ticket, kind = ticket - shares[kind], kind + 1
        if (<Tries>kinds[kind]).succeeds(&state) if kind else only.succeeds(&state):
            return kind
    return None


cdef class _Words:
    """The words of 32 bits from which Python's generator ``random`` makes its numbers."""

    cdef object random, state
    cdef bytes block
    cdef const unsigned char *start
    cdef Py_ssize_t used

    def __init__(self, random):
        self.random = random
        self.refill()

    cdef int refill(self) except -1:
        self.state, self.used = self.random.getstate(), 0
        bits = self.random.getrandbits(32 * WORDS_AT_ONCE)
        self.block = bits.to_bytes(4 * WORDS_AT_ONCE, "little")
        self.start = self.block
        return 0

    cdef inline int64_t take(self) except -1:
        if self.used == WORDS_AT_ONCE:
            self.refill()
        cdef const unsigned char *b = self.start + 4 * self.used
        self.used += 1
        return b[0] | b[1] << 8 | b[2] << 16 | <uint32_t>b[3] << 24

    cdef object below(self, total):
        """What ``random.randrange(total)`` gives."""
        cdef Py_ssize_t shift, bits = total.bit_length()
        value = total
        while value >= total:
            value = 0
            for shift in range(0, bits, 32):
                value |= <object>(self.take() >> max(0, 32 + shift - bits)) << shift
        return value

    cdef give_back(self):
        """Leave the generator as if it had been asked only for the words that were taken."""
        self.random.setstate(self.state)
        self.random.getrandbits(32 * self.used)


def first_success_as_in_python(list kinds, list tickets, random, Py_ssize_t count):
    """Do as :func:`first_success` for ``Shuffles``, but draw as Python's ``random`` would."""
    cdef _Words words = _Words(random)
    cdef Py_ssize_t kind
    total = sum(tickets)
    try:
        for _ in range(count):
            PyErr_CheckSignals()
            kind, ticket = 0, words.below(total)
            while ticket >= tickets[kind]:
                ticket, kind = ticket - tickets[kind], kind + 1
            if (<Shuffles?>kinds[kind]).succeeds_as_in_python(words):
                return kind
        return None
    finally:
        words.give_back()
