r"""
The regions `R` of a permutation and `\widehat{R}` of a twice-marked tree
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.misc.latex import LatexExpr, latex
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.sage_object import SageObject

from ..algorithms.bijection.combing import rectangles
from ..algorithms.bijection.permutations import heights
from ..algorithms.bijection.regions import folded_layout
from ..drawing.regions import RegionPainter, Slab
from ..drawing.scene import Node, Scene, caption, captioned, grid, require_drawable
from ..drawing.tikz import plot_for_notebook, tikz
from ..drawing.words import label_words, number_words
from ..passports.labels import AnyLabel
from ..passports.model import PassportModel
from ..runtime.limits import flag, whole_number
from ..runtime.notebooks import is_writing_html
from ..structure.enumeration import Recipe
from ..weights import Weight
from ..weights.real_numbers import ratios_to_largest

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics
    from sage.repl.rich_output.display_manager import DisplayManager
    from sage.repl.rich_output.output_basic import OutputBase

# The widest row of stages, in units of the type; on a page it shrinks to about half that size.
_PLOT_WIDTH, _PAGE_WIDTH = 90, 60

Interval = tuple[Weight, Weight]
Rectangle = tuple[Interval, Interval]


class Region(SageObject):
    r"""
    The region of a permutation or of a twice-marked tree.

    A rectangle is a pair of exact intervals ``((left, right), (bottom, top))``. The alike vertices of
    a word have the names that its ``full()`` gives them, and are drawn with their common label.

    EXAMPLES::

        sage: p = TreePermutations("2 1 | 3")([2, 1, -3])
        sage: p.region()
        Region of (2, 1, -3)
        sage: p.comb().region()
        Region of ({2: [-3], 1: [-3], -3: [2, 1]}; 2, -3)
    """

    def __init__(
        self, source: Element, model: PassportModel, order: Sequence[int], is_folded: bool = False
    ) -> None:
        self._source, self._is_folded = source, is_folded
        self._labels = [model.labels[kind] for kind in order]
        self._names = [model.full.labels[vertex] for vertex in model.vertices_of(order)]
        steps = self._steps = [model.integers[vertex] for vertex in order]
        self._pairs = rectangles(range(len(steps)), steps)
        self._heights = heights(steps)
        self._sums = [Integer(0), *accumulate(model.weights[vertex] for vertex in order)]
        if self._is_folded:
            places, self._stages = folded_layout(steps, self._pairs)
            self._places = [QQ((x.numerator, x.denominator)) for x in places]
        else:
            self._places = [Integer(i + 1) for i in range(len(steps))]

    def _repr_(self) -> str:
        return f"Region of {self._source}"

    def _latex_(self) -> str:
        if is_writing_html():
            return (r"\widehat{R}" if self._is_folded else "R") + str(latex(self._source))
        return str(self.tikz())

    def _rich_repr_(self, display_manager: DisplayManager, **options: Any) -> OutputBase | None:
        return plot_for_notebook(self, self.plot, display_manager, options)

    def __reduce__(self) -> Recipe:
        return methodcaller("region"), (self._source,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Region) and self._source == other._source

    def __hash__(self) -> int:
        return hash(self._source)

    def _between(self, i: int, j: int) -> Interval:
        """Return the interval between the sums `H_i` and `H_j`."""
        low, high = sorted((i, j), key=self._heights.__getitem__)
        return self._sums[low], self._sums[high]

    def _slabs(self) -> Iterator[tuple[int, int, int, int]]:
        """
        Iterate over the horizontal rectangles, as ``(left, right, near, far)``.

        The first two are the positions of its vertices. It lies between `H_{near}` and `H_{far}`,
        of which the first is nearer to the axis.
        """
        sums = self._heights
        # The rectangles that a vertical line closes follow each other towards the axis.
        level, previous_right = 0, None
        for left, right in self._pairs:
            side = 1 if sums[left + 1] > 0 else -1
            if right != previous_right:
                level = right
            near = max((left, right + 1, 0), key=lambda i: side * sums[i])
            yield left, right, near, level
            level, previous_right = near, right

    def vertical_rectangles(self) -> list[Rectangle]:
        r"""
        Return the rectangles of heights `H_1, \dots, H_{N-1}`; that of `H_N = 0` is left out.

        OUTPUT: a list of rectangles ``((left, right), (bottom, top))``, from left to right

        .. SEEALSO::

            :meth:`horizontal_rectangles`, :meth:`area`

        EXAMPLES::

            sage: PassportPermutations("2 1 | 3")([2, -3, 1]).region().vertical_rectangles()
            [((1, 2), (0, 2)), ((2, 3), (-1, 0))]
        """
        places = self._places
        return [((places[i - 1], places[i]), self._between(0, i)) for i in range(1, len(places))]

    def horizontal_rectangles(self) -> dict[tuple[AnyLabel, ...], Rectangle]:
        r"""
        Return the rectangle of each edge (black vertex, white vertex); its height is the weight.

        OUTPUT: a dictionary ``{(black, white): ((left, right), (bottom, top))}``

        .. SEEALSO::

            :meth:`vertical_rectangles`, :meth:`vertical_lines`

        EXAMPLES::

            sage: p = TreePermutations("2 1 | 3")([2, 1, -3])
            sage: p.region().horizontal_rectangles()
            {(2, -3): ((1, 3), (0, 2)), (1, -3): ((2, 3), (2, 3))}
            sage: p.comb().region().horizontal_rectangles()
            {(2, -3): ((0, 1), (0, 2)), (1, -3): ((2/3, 1), (2, 3))}
        """
        labels, found = self._names, {}
        for left, right, near, far in self._slabs():
            edge = (labels[left], labels[right])[:: 1 if self._heights[left + 1] > 0 else -1]
            found[edge] = (self._places[left], self._places[right]), self._between(near, far)
        return found

    def vertical_lines(self) -> dict[AnyLabel, tuple[Weight, Interval]]:
        r"""
        Return the boundary segment ``(x, (bottom, top))`` of each vertex, as long as its weight.

        OUTPUT: a dictionary ``{vertex: (x, (bottom, top))}``

        .. SEEALSO::

            :meth:`horizontal_rectangles`

        EXAMPLES::

            sage: PassportPermutations("2 1 | 3")([2, -3, 1]).region().vertical_lines()
            {2: (1, (0, 2)), 1: (3, (-1, 0)), -3: (2, (-1, 2))}
        """
        return {
            label: (self._places[i], self._between(i, i + 1)) for i, label in enumerate(self._names)
        }

    def area(self) -> Weight:
        r"""
        Return the exact area, in which the parts below the axis count as positive too.

        For a permutation this is `|H_1| + \dots + |H_{N-1}|`. The region of a
        twice-marked tree has the same heights but other widths, and so another area.

        EXAMPLES::

            sage: PassportPermutations("2 1 | 3")([2, -3, 1]).region().area()
            3
            sage: p = TreePermutations("2 1 | 3")([2, 1, -3])
            sage: p.region().area(), p.comb().region().area()
            (5, 7/3)
        """
        columns = self.vertical_rectangles()
        return sum((right - left) * (top - bottom) for (left, right), (bottom, top) in columns)

    def _painter(self) -> RegionPainter:
        sums = dict(sorted(zip(self._heights, self._sums), key=lambda pair: pair[0]))
        rank = {height: i for i, height in enumerate(sums)}
        levels, slabs = [rank[height] for height in self._heights], []
        for left, right, near, far in self._slabs():
            low, high = self._between(near, far)
            bottom, top = sorted((levels[near], levels[far]))
            slabs.append(Slab(left, right, bottom, top, number_words(high - low)))
        nodes = [
            Node(0j, label_words(label), "black" if step > 0 else "white")
            for label, step in zip(self._labels, self._steps)
        ]
        if self._is_folded:
            nodes[0], nodes[-1] = (nodes[end]._replace(is_marked=True) for end in (0, -1))
        exact_gaps = [high - low for low, high in pairwise(sums.values())]
        gaps = list(map(float, ratios_to_largest(exact_gaps, 20)))
        return RegionPainter(levels, gaps, slabs, nodes, list(map(number_words, self._sums[1:-1])))

    def _stage(self, painter: RegionPainter, stage: int) -> tuple[Scene, str]:
        """The scene of a ``stage``, and its caption."""
        if not self._is_folded:
            if stage == 3:
                is_tree = len(painter.slabs) == len(self._labels) - 1
                return painter.forest(painter.slabs), "tree" if is_tree else "forest"
            return (painter.region(), "region") if stage == 1 else (painter.cuts(), "cuts")
        drawn = [(1 + max(self._stages[end] for end in s[:2]), s) for s in painter.slabs]
        old = [slab for when, slab in drawn if when < stage]
        new = [slab for when, slab in drawn if when == stage]
        return painter.forest(old, new), f"stage {stage}"

    def _scene(self, stage: Any, ncols: Any, captions: Any, width: float) -> Scene:
        captions = flag("captions", captions)
        last = 1 + max(self._stages) if self._is_folded else 3
        if stage is not None and whole_number("stage", stage, 1) > last:
            raise ValueError(f"there is no stage {stage}; the stages are 1 to {last}")
        stages = range(1, last + 1) if stage is None else [int(stage)]
        require_drawable(len(stages) * len(self._places), "vertices")
        painter = self._painter()
        scenes = [
            captioned(scene, caption(title + painter.note)) if captions else scene
            for scene, title in (self._stage(painter, stage) for stage in stages)
        ]
        if ncols is None:
            low, high = scenes[-1].corners()
            ncols = max(1, int(width / (high - low).real))
        return grid(scenes, whole_number("ncols", ncols, 1))

    def plot(
        self, stage: Any = None, ncols: Any = None, captions: Any = True, **options: Any
    ) -> Graphics:
        r"""
        Return a picture of all the stages, in ``ncols`` columns, or of one ``stage``.

        Those of combing are (1) the region, (2) its cuts and (3) the tree or forest over it.
        Folding starts with (1) the marked path, and each further stage adds the next edges. Columns
        are drawn equally wide, and the ``captions`` say if heights had to be evened out.

        INPUT:

        - ``stage`` -- the number of the one stage to draw, counted from 1 (default: all stages)
        - ``ncols`` -- the number of columns in which the stages stand (optional)
        - ``captions`` -- whether to give each stage a caption (default: ``True``)
        - ``options`` -- those of Sage's ``show``

        .. SEEALSO::

            :meth:`tikz`

        EXAMPLES::

            sage: p = TreePermutations("2_1 2_2 2_3 | 3_1 3_2")("(2_2, 2_3, -3_2, -3_1, 2_1)")
            sage: p.region().plot()
            Graphics object consisting of ... graphics primitives
            sage: p.comb().region().plot(stage=1)
            Graphics object consisting of ... graphics primitives
        """
        from ..drawing.graphics import graphics

        return graphics(self._scene(stage, ncols, captions, _PLOT_WIDTH), options)

    def show(self, *arguments: Any, **options: Any) -> None:
        r"""
        Show the picture that :meth:`plot` returns for these arguments.

        EXAMPLES::

            sage: TreePermutations("2 1 | 3")([2, 1, -3]).region().show(stage=2, captions=False)
        """
        self.plot(*arguments, **options).show()

    def tikz(self, stage: Any = None, ncols: Any = None, captions: Any = True) -> LatexExpr:
        r"""
        Return the picture of :meth:`plot` as TikZ; ``latex(region)`` is that of all the stages.

        INPUT:

        - ``stage`` -- the number of the one stage to draw, counted from 1 (default: all stages)
        - ``ncols`` -- the number of columns in which the stages stand (optional)
        - ``captions`` -- whether to give each stage a caption (default: ``True``)

        OUTPUT: a ``LatexExpr`` that holds one ``tikzpicture``

        EXAMPLES::

            sage: region = TreePermutations("2 1 | 3")([2, 1, -3]).region()
            sage: region.tikz(stage=3)
            \begin{tikzpicture}...{$\mbox{tree}$};
            \end{tikzpicture}
            sage: latex(region) == region.tikz()
            True
        """
        return LatexExpr(tikz(self._scene(stage, ncols, captions, _PAGE_WIDTH)))
