r"""
A scene as Sage graphics
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from ..runtime.sage_parts import require
from .scene import ACCENT, Node, Scene, Words

require("a picture", "plot")

import matplotlib.text  # noqa: E402
from matplotlib.mathtext import MathTextParser  # noqa: E402
from sage.plot.circle import circle  # noqa: E402
from sage.plot.colors import Color  # noqa: E402
from sage.plot.graphics import Graphics  # noqa: E402
from sage.plot.line import line2d  # noqa: E402
from sage.plot.polygon import polygon2d  # noqa: E402
from sage.plot.text import Text  # noqa: E402

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.backend_bases import RendererBase
    from matplotlib.transforms import Bbox
    from sage.plot.primitive import GraphicPrimitive

# The usual type size, which shrinks if a side of the picture would pass _LONGEST_SIDE inches.
_POINTS_PER_UNIT = 13
_LONGEST_SIDE = 14
# A picture with labels grows past that side, in inches, to keep this type size.
_LEAST_POINTS = 10
_LONGEST_LABELED_SIDE = 40


class _ScaledArtist(matplotlib.text.Text):
    """Type that is ``unit`` high in the plane, whatever the size of the figure."""

    unit = 1.0

    def _fit(self) -> None:
        """Set the type size from the present scale of the axes."""
        (left, bottom), (right, top) = self.axes.transData.transform([(0, 0), (self.unit,) * 2])
        self.set_fontsize(min(abs(right - left), abs(top - bottom)) * 72 / self.figure.dpi)

    def draw(self, renderer: RendererBase) -> None:
        """Draw at the present scale; Matplotlib has no type smaller than a point."""
        self._fit()
        if self.get_fontsize() > 1:
            super().draw(renderer)

    def get_window_extent(self, *arguments: object, **options: object) -> Bbox:
        """Return the bounding box at the present scale."""
        self._fit()
        return super().get_window_extent(*arguments, **options)


class ScaledText(Text):
    r"""
    Sage's text primitive, but scaled with the picture, and never read as a formula by accident.
    """

    is_formula = False
    unit = 1.0
    half_size = (0.0, 0.0)

    def get_minmax_data(self) -> dict[str, float]:
        """Return the bounds of the whole text, where Sage has only its center."""
        (x, y), (width, height) = (self.x, self.y), self.half_size
        return {"xmin": x - width, "xmax": x + width, "ymin": y - height, "ymax": y + height}

    def _render_on_subplot(self, subplot: Axes) -> None:
        options = self.options()
        style = {"math_fontfamily": "cm"} if self.is_formula else {"family": "monospace"}
        artist = _ScaledArtist(
            self.x,
            self.y,
            self.string,
            color=options["rgbcolor"],
            zorder=options["zorder"],
            horizontalalignment="center",
            verticalalignment="center_baseline",
            parse_math=self.is_formula,
            usetex=False,
            **style,
        )
        artist.unit = self.unit
        subplot.add_artist(artist)


@lru_cache(maxsize=1024)
def _formula(words: Words) -> str | None:
    """The formula, if Matplotlib's small part of LaTeX covers it."""
    if not words.is_formula:
        return None
    try:
        MathTextParser("path").parse(f"${words.latex}$")
    except ValueError:
        return None
    return f"${words.latex}$"


def _pairs(points: Iterable[complex], unit: float) -> list[tuple[float, float]]:
    """Return the complex ``points``, times ``unit``, as pairs of coordinates."""
    return [(unit * point.real, unit * point.imag) for point in points]


def _is_dark(color: str) -> bool:
    red, green, blue = Color(color).rgb()
    return 0.3 * red + 0.6 * green + 0.1 * blue < 0.5


def _node_primitives(node: Node, points: float, unit: float) -> list[GraphicPrimitive]:
    """
    Return Sage's primitives for the outline and the text of ``node``, at this type size in
    ``points``.
    """
    found: list[GraphicPrimitive] = []
    (center,) = _pairs([node.place], unit)
    fill = node.fill or ("black" if node.shape == "black" else "white")
    if node.shape != "bare":
        width, height = node.half_size()
        edge = ACCENT if node.is_marked else "black"
        style = {
            "edgecolor": edge,
            "thickness": points * node.scale * (0.2 if node.is_marked else 0.07),
        }
        if node.shape == "tag":
            found.extend(polygon2d(_pairs(node.outline(), unit), color=fill, thickness=0, zorder=2))
        elif width == height:
            found.extend(circle(center, unit * width, fill=True, facecolor=fill, zorder=3, **style))
        else:
            found.extend(polygon2d(_pairs(node.outline(), unit), color=fill, zorder=3, **style))
    if node.words is not None:
        formula, color = _formula(node.words), "white" if _is_dark(fill) else "black"
        text = ScaledText(formula or node.words.plain, center, {"rgbcolor": color, "zorder": 4})
        text.is_formula, text.unit = formula is not None, unit * node.scale * node.zoom
        (text.half_size,) = _pairs([complex(*node.words.half_size())], text.unit)
        found.append(text)
    return found


def color_code(color: Any) -> str:
    """Return any color of Sage's in hexadecimal."""
    return str(Color(color).html_color())


def are_show_options(options: dict[str, Any]) -> bool:
    """Return whether all ``options`` are those that any Sage graphics object takes."""
    return options.keys() <= Graphics.SHOW_OPTIONS.keys()


def graphics(scene: Scene, options: dict[str, Any]) -> Graphics:
    r"""
    Return ``scene`` as graphics that are shown with these ``options``.

    EXAMPLES::

        sage: from sage_wbptree.drawing.graphics import graphics
        sage: from sage_wbptree.drawing.scene import Scene, Stroke
        sage: graphics(Scene([Stroke([0r, 2r])], []), {"title": "A line"})
        Graphics object consisting of 1 graphics primitive
    """
    for name in options.keys() - Graphics.SHOW_OPTIONS.keys():
        raise TypeError(f"{name!r} is not an option of this picture, nor one of Sage's show")
    low, high = scene.corners()
    low, high = low - (0.4 + 0.4j), high + (0.4 + 0.4j)
    sides = (high - low).real, (high - low).imag
    points = min(_POINTS_PER_UNIT, 72 * _LONGEST_SIDE / max(sides))
    if any(node.words and node.scale == 1 for node in scene.nodes):
        points = max(points, min(_LEAST_POINTS, 72 * _LONGEST_LABELED_SIDE / max(sides)))
    size = [max(1, side * points / 72 + 0.3) for side in sides]
    given = options.get("figsize")
    if isinstance(given, (list, tuple)):
        points = 72 * min(float(inches) / side for inches, side in zip(given, sides))
    elif given is not None:
        points = 72 * float(given) * min(1 / sides[0], 0.75 / sides[1])
    points = max(points, 3)
    primitives: list[GraphicPrimitive] = []
    for stroke in scene.strokes:
        corners, thickness = _pairs(stroke.points, scene.unit), points * stroke.width
        if stroke.fill:
            primitives.extend(
                polygon2d(
                    corners,
                    color=stroke.fill,
                    edgecolor=stroke.color,
                    thickness=thickness,
                    zorder=0,
                )
            )
        else:
            primitives.extend(line2d(corners, color=stroke.color, thickness=thickness, zorder=1))
    for node in scene.nodes:
        primitives += _node_primitives(node, points, scene.unit)
    picture = Graphics()
    for primitive in primitives:
        picture.add_primitive(primitive)
    # Sage has no public way to store the options of show.
    picture._set_extra_kwds({"aspect_ratio": 1.0, "axes": False, "figsize": size, **options})
    return picture
