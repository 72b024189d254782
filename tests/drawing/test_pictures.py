import random
import shutil
import subprocess
from collections import Counter
from itertools import combinations, groupby, pairwise

import drawn
import oracles
import pytest
from doctest_environment import AA, ascii_art, html, latex, pi, sqrt, unicode_art
from hypothesis import given, settings
from hypothesis import strategies as st
from marks import long
from sage.misc.persist import dumps, loads
from sage.plot.graphics import Graphics

from sage_wbptree import (
    LimitError,
    LWBPForests,
    LWBPTree,
    LWBPTrees,
    Passport,
    PassportPartitions,
    PassportPermutations,
    TreePermutations,
)
from sage_wbptree.command_line import main
from sage_wbptree.trees.conversions.drawn_graphs import drawn_system

HOSTILE = {"a rather long label": 3, r"$x^2$ & 50%_\input{x}": 1, "naïve\n木 $": 1, "}": -4, 7: -1}


def random_tree(n, seed):
    weights, neighbors = oracles.random_tree(n, random.Random(seed))
    return LWBPTrees(weights)(neighbors)


CASES = {
    "star": lambda: LWBPTrees(Passport([1] * 39, [39]).full()).an_element(),
    "path": lambda: LWBPTrees([2] * 19 + [1], [2] * 19 + [1]).first(),
    "forest": lambda: LWBPForests(Passport("3 2 1^3 | 4 2 1^2").full())[5],
    "symbolic": lambda: LWBPTrees([sqrt(2), pi, "1/3"], [pi - 1, sqrt(2), "4/3"]).first(),
    "algebraic": lambda: LWBPTrees([AA(2).sqrt(), 1, 2], [AA(2).sqrt() + 3]).first(),
    "hostile": lambda: LWBPTrees(HOSTILE).first(),
    "huge weights": lambda: LWBPTrees([10**500, 1, 2], [10**500 + 3]).first(),
    "marked": lambda: random_tree(10, 1).marked(0, 9),
    **{f"random {seed}": lambda seed=seed: random_tree(40, seed) for seed in range(8)},
}


def test_the_drawing_is_the_tree(size):
    @settings(max_examples=size(8, 60))
    @given(st.sampled_from([2, 3, 5, 10, 25, 40, 90]), st.integers(0, 10**6))
    def check(n, seed):
        T = random_tree(n, seed)
        picture = T.plot()
        assert drawn.rotation(picture) == oracles.rotation_of(T)
        assert not drawn.crossings(picture)
        for (v, point), (center, color) in zip(
            T.layout().items(), drawn.vertices(picture), strict=True
        ):
            assert (color == "black") == (T.weight(v) > 0) and abs(complex(*point) - center) < 1e-6

    check()


@pytest.mark.parametrize("n", [200, 700])
def test_large_drawings(n):
    T = random_tree(n, 7)
    picture = T.plot()
    assert drawn.rotation(picture) == oracles.rotation_of(T) and not drawn.crossings(picture)


@pytest.mark.parametrize("case", [*list(CASES)[:-5], *long(*list(CASES)[-5:])])
def test_no_label_touches_another(case):
    forest = CASES[case]()
    picture = forest.plot()
    assert not drawn.touching_labels(picture) and not drawn.touching_labels(picture, figsize=6)
    assert drawn.rotation(picture) == oracles.rotation_of(forest) and not drawn.crossings(picture)


@pytest.mark.parametrize("seed", range(8))
def test_strands(seed):
    T = random_tree(9, seed)
    picture = T.plot(strands=True)
    assert not drawn.crossings(picture)
    assert len(
        {
            round(curve[len(curve) // 2].real, 2) + 1j * round(curve[len(curve) // 2].imag, 2)
            for curve in drawn.curves(picture)
            if curve[2:]
        }
    ) == sum(w for *_, w in T.edges() if w > 1)
    weights = {edge: w for b, c, w in T.edges() for edge in ((b, c), (c, b))}
    for v, ends in enumerate(drawn.ends_around(picture)):
        assert Counter(ends) == {u: weights[v, u] for u in T.neighbors(v)}
        order = list(dict.fromkeys(u for u, _ in groupby(ends)))
        assert list(oracles.from_least(order)) == T.neighbors(v)


def assert_graph_is_drawn_as(forest, G):
    # This decides exactly, and refuses crossings.
    system = drawn_system({v: G.neighbors(v) for v in G}, G.get_pos())
    assert len(set(G.get_pos().values())) == len(G)
    for v, around in system.items():
        start = around.index(forest.neighbors(v)[0])
        assert around[start:] + around[:start] == forest.neighbors(v)


@pytest.mark.parametrize("case", CASES)
def test_a_graph_is_drawn_as_its_forest(case):
    forest = CASES[case]()
    G = forest.to_graph()
    for graph in G, G.copy(), loads(dumps(G)):
        assert_graph_is_drawn_as(forest, graph)


def test_graphs_of_all_sizes_are_drawn_as_their_trees():
    forests = [*LWBPTrees(6), *LWBPForests(Passport("3 2 1^2 | 4 2 1").full())]
    for forest in *forests, random_tree(1500, 1), LWBPTrees([3] * 400, [2] * 600).an_element():
        assert_graph_is_drawn_as(forest, forest.to_graph())
    T = random_tree(250, 2)
    assert len(drawn.curves(picture := T.to_graph().plot())) == 249
    assert not drawn.crossings(picture)


def captions(picture):
    return [item.string for item in picture if getattr(item, "string", "$")[0] != "$"]


def test_captions():
    permutations = PassportPermutations("2 1 | 2 1")
    for p in permutations:
        last = "tree" if len(p.comb().connected_components()) == 1 else "forest"
        assert captions(p.plot()) == ["region", "cuts", last]
        assert f"{{{last}}}" in p.region().tikz(3) and "cuts" not in p.region().tikz(3)
    p = permutations([1, 2, -1, -2])
    for region in p.region(), p.comb().region():
        assert captions(region.plot()) and not captions(region.plot(captions=False))
        assert "mbox" in latex(region) and "mbox" not in region.tikz(captions=False)
        with pytest.raises(TypeError, match="captions must be True or False"):
            region.tikz(captions="no")
        with pytest.raises(ValueError, match="there is no stage 9"):
            region.tikz(stage=9)


def test_a_notebook_gets_no_tikz_of_a_region():
    from sage.repl.rich_output import get_display_manager

    p = TreePermutations("2 1 | 3")([2, 1, -3])
    assert r"R\left(2, 1, \overline{3}\right)" in html([p.region()])
    assert r"\widehat{R}" in (text := html([p.comb().region()])) and "tikz" not in text
    assert p.region()._rich_repr_(get_display_manager()) is None


def test_show_shows_the_plot(monkeypatch):
    pictures = []
    monkeypatch.setattr(Graphics, "show", lambda picture, **_: pictures.append(picture))
    p = TreePermutations("2 1 | 3")([2, 1, -3])
    p.show(2)
    p.region().show(stage=1)
    p.comb().region().show(captions=False)
    assert list(map(captions, pictures)) == [["cuts"], ["region"], []]
    poset = PassportPartitions("1_1 1_2 2 | 1_1 1_2 2").poset()
    poset.show(title="A poset")
    assert not drawn.touching_labels(pictures[-1]) and len(pictures[-1]) == len(poset.plot())
    poset.show(cover_color="red")
    assert str(poset.top()) in captions(pictures[-1])


@pytest.mark.parametrize("passport", ["2 1^2 | 2 1^2", *long("3 2 1^2 | 3 2 1^2")])
def test_derived_posets_can_be_read(passport):
    poset = PassportPartitions(Passport(passport).full()).poset()
    interval = poset.subposet(poset.interval(max(poset, key=len), poset.top()))
    pairs = poset.subposet(poset.maximal_chains()[0]).intervals_poset()
    for other in poset.with_bounds(), poset.with_bounds().dual(), poset.dual(), interval, pairs:
        picture = other.plot()
        assert not drawn.touching_labels(picture) and type_size(picture) > 9
        lines = drawn.curves(picture)
        assert len(lines) == len(other.cover_relations())
        assert all(a.imag < b.imag for line in lines for a, b in pairwise(line))


def test_marks_are_shown():
    marked = CASES["marked"]()
    lines = [item for item in marked.plot() if type(item).__name__ == "Line"]
    assert sum(line.options()["rgbcolor"] != "#000000" for line in lines) == len(marked.path()) - 1
    assert {"$a=0$", "$b=9$"} <= {getattr(item, "string", "") for item in marked.plot()}


@settings(max_examples=25)
@given(oracles.passports(4, 5), st.randoms(use_true_random=False))
def test_the_forest_over_the_region(sides, generator):
    P = Passport(*sides).full()
    p = PassportPermutations(P)(generator.sample(P.index_set(), len(P.index_set())))
    forest, labels = p.comb(), list(p)
    wanted = tuple(oracles.from_least(list(map(labels.index, forest.neighbors(v)))) for v in p)
    pictures = [p.plot(stage=3)]
    if p.is_tree():
        region = forest.region()
        pictures.append(region.plot(stage=1 + max(region._stages)))
        assert len(drawn.curves(region.plot(stage=1))) == len(forest.path()) - 1
    for picture in pictures:
        assert drawn.rotation(picture) == wanted and not drawn.crossings(picture)


def test_composite_pictures_are_readable():
    p = TreePermutations("3_1 2_1 2_2 2_3 | 3_1 3_2 3_3")("(-3_2, 2_1, 3_1, 2_2, -3_1, 2_3, -3_3)")
    real = PassportPermutations("pi 2 1/100 | 2 pi 1/100")("(pi, -2, 1/100, -pi, 2, -1/100)")
    poset = PassportPartitions("1_1 1_2 2 | 1_1 1_2 2").poset()
    for thing in p, p.comb().region(), real, poset, LWBPTrees(HOSTILE), LWBPTrees("2^2 | 2^2"):
        assert not drawn.touching_labels(thing.plot())
    assert len(drawn.curves(poset.plot())) == len(poset.cover_relations())
    assert len(poset.plot(cover_color="red")) > 0


def test_a_gallery_says_what_it_leaves_out():
    trees = LWBPTrees(range(1, 31), range(1, 31))
    texts = [getattr(item, "string", "") for item in trees.plot(2, vertex_labels=False)]
    assert {"[0]", "[1]", "the first 2; there are more"} <= set(texts) and "[2]" not in texts


@pytest.mark.parametrize(
    ("ending", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_files(ending, start, tmp_path):
    path = tmp_path / f"gallery.{ending}"
    assert main(["'$a':3 '<b>':1 c:-4", "--plot", str(path)]) == 0
    assert path.read_bytes().startswith(start) and b"<b>" not in path.read_bytes().replace(
        b"<!-- <b> -->", b""
    )


def test_bad_options():
    T = LWBPTrees("2 1 | 3").first()
    for options, error, text in [
        ({"colour": "red"}, TypeError, "'colour' is not an option"),
        ({"edge_labels": {}}, TypeError, "True or False"),
        ({"thickness": -1}, ValueError, "thickness"),
        ({"layout": "spring"}, ValueError, "layout must be"),
        ({"vertex_labels": {5: "x"}}, ValueError, "5 is not a label"),
    ]:
        with pytest.raises(error, match=text):
            T.plot(**options)
    with pytest.raises(ValueError, match="integer weights"):
        CASES["symbolic"]().plot(strands=True)
    with pytest.raises(LimitError, match="strands"):
        CASES["huge weights"]().plot(strands=True)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_tikz_compiles(tmp_path):
    forests = [make() for make in CASES.values()] + [random_tree(200, 7)]
    p = PassportPermutations(HOSTILE)(list(HOSTILE))
    regions = [p.region(), CASES["marked"]().region()]
    body = "\n\n".join(f"${latex(thing)}$" for thing in forests + regions)
    assert body.count("begin{tikzpicture}") == len(forests) + len(regions)
    assert r"\input" not in body and body.isascii()
    source = (
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
    )
    (tmp_path / "trees.tex").write_text(source)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "trees.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-2000:]


def test_characters():
    T = LWBPTrees("4 | 2 1_1 1_2")({4: [-2, "-1_2", "-1_1"], -2: [4], "-1_1": [4], "-1_2": [4]})
    assert str(unicode_art(T)).splitlines() == [
        "[4]─┬─1──(-1_1)",
        "    ├─1──(-1_2)",
        "    └─2──(-2)",
    ]
    assert str(ascii_art(CASES["hostile"]())).isascii()
    path = LWBPTrees([2] * 2000 + [1], [2] * 2000 + [1]).an_element()
    assert str(ascii_art(path)).count("--1--") == 4001


def type_size(picture):
    """The size in points of the smallest text, at the picture's own figure size."""
    box = picture.get_minmax_data()
    scale = picture._extra_kwds["figsize"][0] * 72 / (box["xmax"] - box["xmin"])
    return scale * min(item.unit for item in picture if hasattr(item, "string"))


def test_labels_can_be_read():
    poset = PassportPartitions(Passport("3 2 1^2 | 3 2 1^2").full()).poset()
    width, height = poset.plot()._extra_kwds["figsize"]
    assert width < 2 * height and width < 20 and not drawn.touching_labels(poset.plot())
    for thing in poset, random_tree(60, 1), LWBPTrees("4^4 2^2 1^3 | 2^8 1^7"):
        assert type_size(thing.plot()) > 9


def test_an_ordinary_tree_has_bare_edges():
    T = LWBPTrees("3 2 | 2 1^3").first()
    counts = [sum(hasattr(item, "string") for item in T.plot(edge_labels=e)) for e in (None, True)]
    assert counts == [6, 11]


def test_the_dots_of_a_true_shape_stay_apart():
    dots = [item for item in random_tree(80, 1).plot(layout="true") if hasattr(item, "r")]
    assert len(dots) == 80
    assert all(abs(complex(a.x - b.x, a.y - b.y)) > a.r + b.r for a, b in combinations(dots, 2))


def true_places(T):
    centers = (center for center, _ in drawn.vertices(T.plot(layout="true", vertex_labels=False)))
    return [(T.label(v), z) for v, z in zip(T.vertices(), centers, strict=True)]


def are_reflections(first, second):
    return all(any(s == t and abs(z - w.conjugate()) < 1e-6 for t, w in second) for s, z in first)


@pytest.mark.parametrize(
    "trees",
    [5, "3^10 | 2^15", "4 2 1 | 2^2 1^3", "4 2^4 | 3^4", "1_1 1_2 1_3 1_4 | 4", "3 1_1 1_2 | 4 1"],
)
def test_true_shapes_are_turned_as_mirror_images(trees):
    for T in LWBPTrees(trees):
        # The mirror image is taken from the listing, where its vertices have other names.
        image = next(S for S in T.parent() if T.mirror() == S)
        assert are_reflections(true_places(T), true_places(image))
        if T.forget_labels() == image.forget_labels():
            bare = [(None, z) for _, z in true_places(T)]
            assert are_reflections(bare, bare)


@pytest.mark.parametrize("edges", range(1, 7))
def test_paths_lie_level(edges):
    path = LWBPTree("(" * edges + ")" * edges)
    for T in path, path.swap_colors(), path.full():
        assert max(abs(z.imag) for _, z in true_places(T)) < 1e-6


@pytest.mark.parametrize("layout", ["plane", "true"])
def test_the_options_of_sages_graphs(layout):
    T = LWBPTrees("3 1^2 | 4 1").first()
    colors = {"red": T.white_vertices(), (0, 0, 1): ["1_1"]}
    picture = T.plot(layout=layout, vertex_colors=colors, edge_color="green")
    fills = [fill for _, fill in drawn.vertices(picture)]
    assert fills == ["black", "#0000ff", "black", "#ff0000", "#ff0000"]
    lines = [item for item in picture if hasattr(item, "xdata") and item.options()["zorder"] == 1]
    assert {line.options()["rgbcolor"] for line in lines} == {"#008000"}

    def radius(**options):
        picture = T.plot(layout=layout, vertex_labels=False, **options)
        return next(item.r for item in picture if hasattr(item, "r"))

    assert radius(vertex_size=50) == pytest.approx(radius() / 2) and radius(vertex_size=0) == 0
    for options, words in [
        ({"vertex_colors": {"red": [3], "blue": [3]}}, "two colors"),
        ({"vertex_colors": {"red": "1_1"}}, "list of vertices"),
        ({"vertex_colors": "red"}, "must be"),
        ({"vertex_colors": {"red": [7]}}, "7"),
        ({"vertex_size": -1}, "from 0 to"),
        ({"color": "red", "edge_color": "blue"}, "only one"),
    ]:
        with pytest.raises((TypeError, ValueError), match=words):
            T.show(layout=layout, **options)


def test_the_tikz_of_a_huge_region_is_refused():
    P = Passport([1] * 7000, [7000]).full()
    region = PassportPermutations(P)(P.index_set()).region()
    with pytest.raises(LimitError, match="21003 vertices"):
        latex(region)
    assert region.area() == 7000 * 7001 // 2
