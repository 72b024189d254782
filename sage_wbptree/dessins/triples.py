r"""
Weighted trees and pairs of permutations

An edge of weight `w` is `w` parallel strands. The black and the white
permutation turn the strands anticlockwise about the vertices of their color.
Here a permutation is the list of the images of `0, \dots, n-1`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ..algorithms import Rotation
from ..passports.faces import black_and_white, face_position, other_readings

Images = Sequence[int]


def strand_permutations(
    rotation: Rotation, edges: Mapping[tuple[int, int], int]
) -> tuple[list[int], list[int]]:
    r"""
    Return the black and the white permutation of the tree with these weighted ``edges``.

    EXAMPLES::

        sage: from sage_wbptree.dessins.triples import strand_permutations
        sage: strand_permutations(((2r,), (2r,), (0r, 1r)), {(0r, 2r): 2r, (1r, 2r): 1r})
        ([1, 0, 2], [2, 0, 1])
    """
    strands, n = {}, 0
    for (black, white), weight in edges.items():
        strands[black, white] = range(n, n + weight)
        strands[white, black] = strands[black, white][::-1]
        n += weight
    turns = [0] * n, [0] * n
    for vertex, around in enumerate(rotation):
        images = turns[(vertex, around[0]) not in edges]
        cycle = [strand for other in around for strand in strands[vertex, other]]
        for i, strand in enumerate(cycle):
            images[cycle[i - 1]] = strand
    return turns


def face_permutation(first: Images, second: Images) -> list[int]:
    r"""
    Return the permutation that undoes ``first`` followed by ``second``.

    EXAMPLES::

        sage: from sage_wbptree.dessins.triples import face_permutation
        sage: face_permutation([1, 0, 2], [2, 0, 1])
        [0, 2, 1]
    """
    images = [0] * len(first)
    for strand, image in enumerate(first):
        images[second[image]] = strand
    return images


def cartographic_pair(black: Images, white: Images, faces: Any) -> tuple[list[int], list[int]]:
    """Return how the ends of the strands turn about their vertices, and how they are exchanged."""
    triple, n = (black, white, face_permutation(black, white)), len(black)
    first, second = black_and_white(triple, face_position(faces))
    return [*first, *(n + image for image in second)], [*range(n, 2 * n), *range(n)]


def cycles(images: Images) -> list[list[int]]:
    """Return the cycles of a permutation, each from its least point, fixed points included."""
    found, seen = [], [False] * len(images)
    for strand in range(len(images)):
        cycle = []
        while not seen[strand]:
            seen[strand] = True
            cycle.append(strand)
            strand = images[strand]
        if cycle:
            found.append(cycle)
    return found


def renumbered_from(start: int, black: Images, white: Images) -> list[int]:
    """
    Return the two images of each strand that is connected to ``start``, one strand after the other.

    The strands are numbered as a breadth-first search meets them. So two connected dessins give the
    same list if and only if an isomorphism takes the one start to the other.
    """
    order, numbers, word = [start], {start: 0}, []
    for strand in order:
        for image in black[strand], white[strand]:
            if image not in numbers:
                numbers[image] = len(order)
                order.append(image)
            word.append(numbers[image])
    return word


def tree_of(black: Images, white: Images) -> tuple[list[int], Rotation]:
    r"""
    Return the signed weights and the rotation of the dessin, or say why it is no weighted tree.

    ALGORITHM:

    A weighted tree is a connected dessin of genus 0 in which all faces but one have degree 1
    [PZ2014]_. The genus comes from Euler's formula. Neighboring strands with the same ends are
    merged into one edge.

    EXAMPLES::

        sage: from sage_wbptree.dessins.triples import tree_of
        sage: tree_of([1r, 0r, 2r], [2r, 0r, 1r])
        ([2, 1, -3], ((2,), (2,), (1, 0)))
    """
    if len(renumbered_from(0, black, white)) < 2 * len(black):
        raise ValueError("this is no weighted tree: the dessin is not connected")
    vertices = cycles(black), cycles(white)
    faces = sorted(map(len, cycles(face_permutation(black, white))), reverse=True)
    genus = (2 + len(black) - len(faces) - sum(map(len, vertices))) // 2
    if genus:
        raise ValueError(f"this is no weighted tree: the dessin has genus {genus}")
    if faces[1:2] > [1]:
        raise ValueError(
            f"this is no weighted tree: beside a face of degree {faces[0]}, "
            f"the dessin has a second big face, of degree {faces[1]}"
        )
    ends: list[dict[int, int]] = [
        {strand: offset + i for i, cycle in enumerate(side) for strand in cycle}
        for side, offset in zip(vertices, (0, len(vertices[0])))
    ]
    weights, rotation = [], []
    for side, other_end, color in zip(vertices, ends[::-1], (1, -1)):
        for cycle in side:
            around = [other_end[strand] for strand in cycle]
            changes = [other for i, other in enumerate(around) if other != around[i - 1]]
            weights.append(color * len(cycle))
            rotation.append(tuple(changes or around[:1]))
    return weights, tuple(rotation)


def tree_of_triple(triple: Sequence[Images], faces: Any) -> tuple[list[int], Rotation]:
    r"""
    Return :func:`tree_of` the two permutations after the ``faces``; an error names other ways.

    EXAMPLES::

        sage: LWBPTree.from_constellation("(1,2,3,4), (1,3), (1,4)(2,3)")
        Traceback (most recent call last):
        ...
        ValueError: this is no weighted tree: ... second big face, of degree 2; it fits with faces=0 or faces=1
    """
    position = face_position(faces)
    try:
        return tree_of(*black_and_white(triple, position))
    except ValueError as error:
        fitting = []
        for other in range(3):
            with suppress(ValueError):
                tree_of(*black_and_white(triple, other))
                fitting.append(other)
        raise ValueError(f"{error}{other_readings(fitting)}") from None
