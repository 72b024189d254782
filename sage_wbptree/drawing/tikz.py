r"""
A scene as TikZ, which needs no library and no package but ``tikz``
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from sage.misc.latex import latex

from ..runtime.limits import LimitError
from .scene import ACCENT, Node, Scene

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics
    from sage.repl.rich_output.display_manager import DisplayManager
    from sage.repl.rich_output.output_basic import OutputBase

# The width and the height, in em, beyond which a picture is shrunk to fit a page.
_LARGEST = complex(32, 50)


def _color(code: str) -> str:
    if code in ("#000000", "#ffffff"):
        return "black" if code == "#000000" else "white"
    red, green, blue = (int(code[i : i + 2], 16) for i in (1, 3, 5))
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _point(point: complex) -> str:
    return f"({point.real:.3f},{point.imag:.3f})"


def _node(node: Node, place: complex, scale: float) -> list[str]:
    """Return the lines of TikZ that draw the outline and the text of ``node`` at ``place``."""
    lines = []
    width, height = (scale * half for half in node.half_size())
    if node.shape in ("black", "white"):
        color, thickness = (ACCENT, 0.2) if node.is_marked else ("#000000", 0.07)
        outline = f"{_point(place)} circle ({height:.3f}em)"
        if width > height:
            side, arc = f"-- ++({2 * (width - height):.3f},0)", f"{height:.3f}em)"
            start = _point(place + complex(height - width, -height))
            outline = (
                f"{start} {side} arc (-90:90:{arc} {side.replace('(', '(-')} arc (90:270:{arc}"
            )
        style = f"draw={_color(color)},fill={node.shape},line width={scale * thickness:.3f}em"
        lines.append(rf"\path[{style}] {outline};")
    if node.words is not None:
        extra = {"black": ",text=white", "tag": ",fill=white"}.get(node.shape, "")
        style = f"inner sep=0.12em,scale={scale:.3f}{extra}"
        lines.append(rf"\node[{style}] at {_point(place)} {{${node.words.latex}$}};")
    return lines


def tikz(scene: Scene) -> str:
    r"""
    Return the ``tikzpicture`` of ``scene``, in the document's type size or shrunk to fit a page.

    EXAMPLES::

        sage: from sage_wbptree.drawing.scene import Scene, Stroke
        sage: from sage_wbptree.drawing.tikz import tikz
        sage: print(tikz(Scene([Stroke([0r, 2r])], [])))
        \begin{tikzpicture}[x=1em,y=1em,line join=round]
        \path[draw=black,line width=0.080em] (0.000,0.000) -- (2.000,0.000);
        \end{tikzpicture}
    """
    latex.add_to_preamble(r"\usepackage{tikz}")
    low, high = scene.corners()
    scale = 1 / max(1, (high - low).real / _LARGEST.real, (high - low).imag / _LARGEST.imag)

    def fitted(point: complex) -> complex:
        # From Python 3.14 on, mixing a real with a complex number can give a zero a minus sign.
        return complex(scale) * (complex(point) - low)

    lines = [r"\begin{tikzpicture}[x=1em,y=1em,line join=round]"]
    for stroke in scene.strokes:
        style = f"draw={_color(stroke.color)},line width={scale * stroke.width:.3f}em"
        points = [_point(fitted(point)) for point in stroke.points]
        if stroke.fill:
            style, points = f"{style},fill={_color(stroke.fill)}", [*points, "cycle"]
        lines.append(rf"\path[{style}] {' -- '.join(points)};")
    for node in scene.nodes:
        lines += _node(node, fitted(node.place), scale)
    return "\n".join([*lines, r"\end{tikzpicture}"])


def plot_for_notebook(
    thing: object, plot: Callable[[], Graphics], manager: DisplayManager, options: dict[str, Any]
) -> OutputBase | None:
    """Return the ``plot`` of ``thing`` where a notebook would typeset its TikZ, which it cannot."""
    is_typeset = manager.preferences.text == "latex"
    if not is_typeset or manager.types.OutputImagePng not in manager.supported_output():
        return None
    try:
        return plot()._rich_repr_(manager, **options)
    except (ImportError, LimitError):
        return manager.types.OutputPlainText(repr(thing))
