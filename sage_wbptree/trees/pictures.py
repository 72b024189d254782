r"""
The pictures of a rotation system, and galleries of them

EXAMPLES:

In the layout of a star, the three leaves are equally far from the center::

    sage: from sage_wbptree.trees.pictures import layout
    sage: from sage_wbptree.trees.trees import system_of
    sage: center, *leaves = map(vector, layout(system_of(LWBPTrees("3 | 1^3").first())).values())
    sage: lengths = [(leaf - center).norm() for leaf in leaves]
    sage: len(lengths), bool(max(lengths) - min(lengths) < 1e-6)
    (3, True)
"""

from __future__ import annotations

import math
import reprlib
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import TYPE_CHECKING, Any

from sage.rings.integer_ring import ZZ

from ..drawing import terminal
from ..drawing.forests import Sketch, curved_scene, forest_places, forest_scene
from ..drawing.scene import (
    LEGIBLE_SIDE,
    MAX_DRAWN,
    Node,
    Scene,
    Words,
    caption,
    captioned,
    grid,
    require_drawable,
)
from ..drawing.tikz import tikz
from ..drawing.turning import turn
from ..drawing.words import joined, label_words, number_words
from ..passports.labels import AnyLabel, label_latex
from ..passports.lookup import ByLabel
from ..runtime.limits import afford, whole_number
from ..runtime.notebooks import is_writing_html
from ..weights.real_numbers import is_rational
from .rotation_system import RotationSystem

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

MOST_LABELED = 60
SECONDS_PER_VERTEX = 5e-3
# As for Sage's graphs, the size of a vertex is an area.
_USUAL_SIZE = 200
_OWN_OPTIONS = {
    *("layout", "strands", "thickness", "color"),
    *("vertex_labels", "vertex_colors", "vertex_size", "edge_labels", "edge_color"),
}


def _split(options: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The options of the scene, and those of Sage's graphics."""
    own = {name: value for name, value in options.items() if name in _OWN_OPTIONS}
    return own, {name: value for name, value in options.items() if name not in own}


def _marked_node(node: Node, mark: int) -> Node:
    letter = Words("ab"[mark], "ab"[mark], True)
    words = joined([letter, node.words], "=", "=") if node.words else letter
    return node._replace(words=words, is_marked=True)


def _vertex_words(system: RotationSystem, choice: Any) -> list[Words | None]:
    model, names = system.model, system.labels
    if isinstance(choice, Mapping):
        given = {model.full.find(v): label for v, label in choice.items()}
        return [label_words(given[v]) if v in given else None for v in range(len(names))]
    if choice == "full":
        return list(map(label_words, names))
    if choice not in (True, False):
        raise ValueError(
            f"vertex_labels must be True, False, 'full' or a dictionary, not {choice!r}"
        )
    words = [label_words(label) if choice else None for label in model.labels]
    return [words[kind] for kind in model.kinds]


def _sketch(
    system: RotationSystem, vertex_labels: Any = None, edge_labels: Any = None, strands: Any = False
) -> Sketch:
    require_drawable(len(system.rotation), "vertices")
    for name, value in ("edge_labels", edge_labels), ("strands", strands):
        if value not in (None, True, False):
            raise TypeError(f"{name} must be True or False, not {value!r:.60}")
    is_small = len(system.rotation) <= MOST_LABELED
    words = _vertex_words(system, is_small if vertex_labels is None else vertex_labels)
    shapes = ["black" if weight > 0 else "white" for weight in system.model.full.integers]
    nodes = [Node(0j, label, shape) for label, shape in zip(words, shapes)]
    for i, mark in enumerate(system.marks):
        nodes[mark] = _marked_node(nodes[mark], i)
    weights = system.edge_weights()
    if edge_labels is None:
        is_ordinary = all(is_rational(weight) and weight == 1 for weight in weights.values())
        edge_labels = is_small and not strands and not is_ordinary
    edges = {edge: number_words(w) if edge_labels else None for edge, w in weights.items()}
    if strands:
        if system.model.ring is not ZZ or 0 in weights.values():
            raise ValueError("strands need positive integer weights on all edges")
        require_drawable(sum(weights.values()), "strands")
    counts = {edge: int(weight) for edge, weight in weights.items() if strands and weight > 1}
    return Sketch(system.rotation, nodes, edges, system.marks, counts)


def _fills(system: RotationSystem, colors: Any) -> dict[int, str]:
    from ..drawing.graphics import color_code

    if not isinstance(colors, Mapping):
        raise TypeError(f"vertex_colors must be {{color: vertices}}, not {reprlib.repr(colors)}")
    fills: dict[int, str] = {}
    for color, vertices in colors.items():
        if isinstance(vertices, str) or not isinstance(vertices, Iterable):
            raise TypeError(
                f"in vertex_colors, each color has a list of vertices, not {reprlib.repr(vertices)}"
            )
        code = color_code(color)
        for vertex in map(system.model.full.find, vertices):
            if fills.setdefault(vertex, code) != code:
                raise ValueError(f"the vertex {system.model.full.name(vertex)} has two colors")
    return fills


def _styled(system: RotationSystem, nodes: list[Node], colors: Any, size: Any) -> list[Node]:
    size = _USUAL_SIZE if size is None else size
    if isinstance(size, (str, Mapping, list)) or not 0 <= float(size) <= 100 * _USUAL_SIZE:
        raise ValueError(
            f"vertex_size must be one number from 0 to {100 * _USUAL_SIZE}, not {size!r:.60}"
        )
    zoom, fills = (
        math.sqrt(float(size) / _USUAL_SIZE),
        _fills(system, {} if colors is None else colors),
    )
    return [node._replace(zoom=zoom, fill=fills.get(v)) for v, node in enumerate(nodes)]


def _true_scene(system: RotationSystem, sketch: Sketch, may_drop_labels: bool) -> Scene:
    if not system.is_connected():
        raise ValueError("only a tree has a true shape, and this forest is not connected")
    places, curves = system.shape.drawing(sketch.strands)
    factor = turn(system.rotation, system.model.kinds, system.model.full.integers, places)
    curves = {edge: [[factor * z for z in line] for line in curves[edge]] for edge in curves}
    return curved_scene(sketch, [factor * z for z in places], curves, may_drop_labels)


def _scene(
    system: RotationSystem,
    layout: Any = "plane",
    color: Any = None,
    edge_color: Any = None,
    thickness: Any = 1,
    vertex_colors: Any = None,
    vertex_size: Any = None,
    **labels: Any,
) -> Scene:
    from ..drawing.graphics import color_code

    if isinstance(thickness, str) or not 0 < float(thickness) < 100:
        raise ValueError(f"thickness must be between 0 and 100, not {thickness!r}")
    if color is not None and edge_color is not None:
        raise TypeError("color and edge_color are two names of one option; give only one")
    color = next((given for given in (color, edge_color) if given is not None), "black")
    if layout not in ("plane", "true"):
        raise ValueError(f"layout must be 'plane' or 'true', not {layout!r}")
    sketch = _sketch(system, **({"edge_labels": False, **labels} if layout == "true" else labels))
    sketch = sketch._replace(
        nodes=_styled(system, sketch.nodes, vertex_colors, vertex_size),
        color=color_code(color),
        width=sketch.width * float(thickness),
    )
    if layout == "plane":
        return forest_scene(sketch)
    return _true_scene(system, sketch, labels.get("vertex_labels") is None)


def plot(system: RotationSystem, options: dict[str, Any]) -> Graphics:
    from ..drawing.graphics import graphics

    own, rest = _split(options)
    return graphics(_scene(system, **own), rest)


def layout(system: RotationSystem) -> dict[AnyLabel, tuple[float, float]]:
    places = forest_places(_sketch(system))
    return ByLabel(system.model.full.find, [(z.real, z.imag) for z in places])


def _formula(system: RotationSystem) -> str:
    names = list(map(label_latex, system.labels))
    rows = [
        rf"{name} : \left[{', '.join(names[v] for v in around)}\right]"
        for name, around in zip(names, system.normal)
    ]
    forest = rf"\left\{{{', '.join(rows)}\right\}}"
    marks = ", ".join(names[mark] for mark in system.marks)
    return rf"\left({forest}; {marks}\right)" if marks else forest


def typeset(system: RotationSystem) -> str:
    """Return the TikZ picture, or for a notebook, which has no TikZ, the printed form."""
    return _formula(system) if is_writing_html() else tikz(forest_scene(_sketch(system)))


def lines(system: RotationSystem, is_ascii: bool) -> list[str]:
    """Return the picture for a terminal."""
    names = [label_words(name).plain for name in system.labels]
    for letter, mark in zip("ab", system.marks):
        names[mark] = f"{letter}={names[mark]}"
    if is_ascii:
        names = [name.encode("ascii", "backslashreplace").decode() for name in names]
    weights = {edge: number_words(w).plain for edge, w in system.edge_weights().items()}
    pen = terminal.ASCII if is_ascii else terminal.UNICODE
    return terminal.forest_lines(system.rotation, names, weights, pen)


def gallery(
    systems: Iterable[RotationSystem], size: int, first: Any, ncols: Any, options: dict[str, Any]
) -> Graphics:
    """Return a picture of the ``first`` of the ``systems``, which have ``size`` vertices each."""
    from ..drawing.graphics import graphics

    first = whole_number("first", first, 1)
    ncols = None if ncols is None else whole_number("ncols", ncols, 1)
    require_drawable(size, "vertices")
    listed = list(islice(systems, min(first, MAX_DRAWN // size + 1) + 1))
    shown = listed[:first]
    require_drawable(size * len(shown), "vertices or more")
    afford("drawing this gallery", SECONDS_PER_VERTEX * size * len(shown))
    own, rest = _split(options)
    if own.get("layout") == "true":
        from ..dessins.shapes.shape import afford_shapes

        afford_shapes(size, len(shown))
    if not shown:
        return graphics(Scene([], [Node(0j, caption("the set is empty"), "bare")]), rest)
    scenes = [_scene(system, **own) for system in shown]
    is_bare = grid(scenes, ncols).longest_side() > LEGIBLE_SIDE and len(shown) > 1
    if is_bare and (unasked := {"vertex_labels", "edge_labels"} - own.keys()):
        scenes = [_scene(system, **own, **dict.fromkeys(unasked, False)) for system in shown]
    scale = max(1, grid(scenes, ncols).longest_side() / 90) if is_bare else 1
    scene = grid([captioned(x, caption(f"[{i}]"), scale) for i, x in enumerate(scenes)], ncols)
    if len(listed) > first:
        scene = captioned(scene, caption(f"the first {first}; there are more"), scale)
    return graphics(scene, rest)
