"""The directive ``atlas``: the tables and the gallery that are made from the files of the atlas."""

import csv
import json
import re
from collections import Counter
from html import escape
from itertools import groupby
from pathlib import Path

from docutils import nodes
from group_names import label_counts
from sphinx.util.docutils import SphinxDirective

from sage_wbptree import LWBPTree, Passport
from sage_wbptree.atlas.groups import labels_by_name
from sage_wbptree.atlas.orbits import LARGEST_FIELD, LARGEST_WEIGHT
from sage_wbptree.trees.invariants import INVARIANTS

HERE = Path(__file__).parent
FILES = HERE.parent / "sage_wbptree" / "atlas" / "atlas.csv", HERE / "atlas_special.csv"
# The table of the cases that are left shows the fields up to this degree.
SHORT_FIELD = 6
GALLERY_WEIGHT = 6
USUAL_INVARIANTS = {"symmetry", "group", "duality"}
RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def read(path):
    with path.open(encoding="ascii", newline="") as file:
        return list(csv.DictReader(file))


def grouped(rows, *columns):
    return [list(group) for _, group in groupby(rows, lambda row: [row[c] for c in columns])]


def typeset(text):
    text = re.sub(r"\^(\d+)", lambda match: match[1].translate(RAISED), escape(text))
    text = re.sub(r"sqrt\((-?\d+)\)", r"√\1", text).replace("(-1)*", "-")
    return re.sub(r" ?\* ?(?=[a-z(])", "", text).replace("*", "·").replace("-", "−")


def field_of(row):
    return typeset(row["field"] or row.get("polynomial", ""))


def unbroken(html):
    return f'<span class="unbroken">{html}</span>'


def table(head, rows, attributes=None):
    lines = ['<div class="table-wrapper atlas"><table class="docutils"><thead><tr>']
    lines += [f"<th>{name}</th>" for name in head] + ["</tr></thead><tbody>"]
    for row, extra in zip(rows, attributes or [""] * len(rows)):
        lines.append(f"<tr{extra}>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>")
    return "\n".join([*lines, "</tbody></table></div>"])


def split_cases(rows):
    """The orbits of each split case, under each of its passports, the fewest vertices first."""
    cases = {}
    for orbits in grouped(rows, "passport"):
        if orbits[1:]:
            passport = Passport(orbits[0]["passport"])
            edges = passport.n_vertices() - 1
            faces = [edges] + [1] * (passport.total_weight() - edges)
            key = sorted(map(tuple, [passport.black_weights(), passport.white_weights(), faces]))
            cases.setdefault(tuple(key), []).append((edges, orbits))
    return [
        [orbits for _, orbits in sorted(case, key=lambda pair: pair[0])] for case in cases.values()
    ]


def reasons_of(orbits):
    names = {name for row in orbits for name in row["separated_by"].split()}
    return [name for name in INVARIANTS if name in names]


def is_left(orbits):
    return any(int(row["alike"]) for row in orbits)


def case_cells(case):
    orbits = sorted(case[0], key=lambda row: int(row["size"]))
    passports = (unbroken(typeset(each[0]["passport"])) for each in case)
    sizes = (f"<b>{row['size']}</b>" if int(row["alike"]) else row["size"] for row in orbits)
    return [orbits[0]["weight"], "<br>".join(passports), unbroken(" + ".join(sizes))]


def group_cell(label):
    names = [name for name, labels in labels_by_name().items() if label in labels]
    return label + "".join(f"<br><small>{name}</small>" for name in names[:1])


def field_cell(row):
    if not row["polynomial"]:
        return f"<small>of degree {row['size']}</small>"
    # The spaces let a long polynomial break between its terms.
    field = re.sub("(?<=[^(√])([+−])", r" \1 ", field_of(row))
    return field + f"<br><small>{typeset(row['discriminant'])}</small>" * (row["size"] != "1")


def reasons_cell(row):
    alike = int(row["alike"])
    others = f"<small>agrees with {alike} other orbit{'s' * (alike > 1)} in all seven</small>"
    return "<br>".join(filter(None, [row["separated_by"].replace(" ", ", "), others * (alike > 0)]))


def orbits_part(rows, _):
    filters = {
        "passport": "4 2 1 | 3 2^2",
        "group": "7T5 or A7",
        "size": "2 or >100",
        "field": "x^2 - 21",
    }
    inputs = "".join(
        f'<label>{name} <input type="search" name="{name}" '
        f'placeholder="e.g. {escape(example)}"></label>'
        for name, example in filters.items()
    )
    head = ["passport", "size", "group", "sym.", "field, discriminant", "separated by", "tree"]
    cells = [
        [
            typeset(row["passport"]),
            row["size"],
            group_cell(row["group"]),
            row["symmetry"],
            field_cell(row),
            reasons_cell(row),
            "<code>{}</code>".format(row["tree"].replace("),(", "),<wbr>(")),
        ]
        for row in rows
    ]
    data = [f' data-group="{row["group"]}" data-polynomial="{row["polynomial"]}"' for row in rows]
    known = {
        "weight": LARGEST_WEIGHT,
        "degree": LARGEST_FIELD,
        "names": labels_by_name(),
        "labels": label_counts(),
    }
    return (
        f'<div id="atlas-orbits" data-known="{escape(json.dumps(known))}"><form>{inputs}</form>'
        f"<p><output>{len(rows):,} orbits.</output></p>{table(head, cells, data)}</div>"
    )


def totals_part(rows, _):
    cells = []
    for orbits in grouped(rows, "weight"):
        sizes, cases = [int(row["size"]) for row in orbits], split_cases(orbits)
        figures = [len(grouped(orbits, "passport")), sum(sizes), len(sizes), max(sizes)]
        figures += [sum(row["proved"] == "yes" for row in orbits), len(cases)]
        figures += [sum(is_left(case[0]) for case in cases)]
        cells.append([orbits[0]["weight"], *(f"{figure:,}" for figure in figures)])
    head = ["weight", "passports", "trees", "orbits", "largest orbit", "proved orbits"]
    return table([*head, "split cases", "not fully explained"], cells)


def reasons_part(rows, _):
    counts = Counter(name for case in split_cases(rows) for name in reasons_of(case[0]))
    return table(["invariant", "cases"], [[name, counts[name]] for name in INVARIANTS])


def finer_part(rows, _):
    cases = (case for case in split_cases(rows) if {*reasons_of(case[0])} - USUAL_INVARIANTS)
    cells = [[*case_cells(case), ", ".join(reasons_of(case[0]))] for case in cases]
    return table(["weight", "passports", "orbits", "separated by"], cells)


def remaining_part(rows, _):
    cells = []
    for case in (case for case in split_cases(rows) if is_left(case[0])):
        orbits = sorted(case[0], key=lambda row: int(row["size"]))
        groups = dict.fromkeys(row["group"] for row in orbits if int(row["alike"]))
        fields = "<br>".join(field_of(row) for row in orbits if int(row["size"]) <= SHORT_FIELD)
        family = next((row["family"] for each in case for row in each if row["family"]), "")
        family = f'<div class="sentence">{typeset(family)}</div>' * bool(family)
        cells.append([*case_cells(case), ", ".join(groups), fields, family])
    return table(["weight", "passports", "orbits", "group", "small fields", "family"], cells)


def special_part(_, rows):
    cells = [
        [
            *(orbits[0][name] for name in ("degree", "group")),
            f"{int(orbits[0]['order']):,}",
            unbroken(typeset(orbits[0]["passport"])),
            sum(int(row["size"]) for row in orbits),
            "<br>".join(map(field_of, orbits)),
        ]
        for orbits in grouped(rows, "degree", "group", "passport")
    ]
    groups = len(grouped(rows, "degree", "group"))
    found = f"{sum(row[4] for row in cells)} trees, {groups} groups and {len(rows)} Galois orbits"
    return f"<p>The search gives <b>{found}</b>.</p>" + table(
        ["degree", "group", "order", "passport", "trees", "fields"], cells
    )


def picture(tree):
    """The true shape as SVG in a square of side 100."""
    plot = tree.plot(layout="true", strands=True, vertex_labels=False)
    curves = [list(map(complex, p.xdata, p.ydata)) for p in plot if hasattr(p, "xdata")]
    dots = [(complex(p.x, p.y), p.options()["facecolor"]) for p in plot if hasattr(p, "r")]
    xs, ys = zip(*((z.real, z.imag) for curve in curves for z in curve))
    middle = complex(min(xs) + max(xs), min(ys) + max(ys)) / 2
    scale = 90 / max(max(xs) - min(xs), max(ys) - min(ys))

    def place(z):
        z = (z - middle) * scale
        return f"{50 + z.real:.1f}", f"{50 - z.imag:.1f}"

    gap = scale * min(abs(a - b) for i, (a, _) in enumerate(dots) for b, _ in dots[:i])
    radius = max(1, min(2.6, gap / 2.4))
    parts = [
        '<polyline points="{}"/>'.format(" ".join(dict.fromkeys(",".join(place(z)) for z in curve)))
        for curve in curves
    ]
    parts += [
        '<circle cx="{}" cy="{}" '.format(*place(z)) + f'r="{radius:.1f}" fill="{fill}"/>'
        for z, fill in dots
    ]
    return f'<svg viewBox="0 0 100 100" role="img"><title>{tree}</title>{"".join(parts)}</svg>'


def gallery_part(rows, _):
    lines = []
    for orbits in grouped(rows, "weight")[:GALLERY_WEIGHT]:
        lines.append(f'<h2>Weight {orbits[0]["weight"]}</h2><div class="atlas-gallery">')
        for row in orbits:
            pictures = "".join(map(picture, LWBPTree(row["tree"]).galois_orbit()))
            words = f"<b>{typeset(row['passport'])}</b><br>{row['group']}, {field_of(row)}"
            lines.append(f"<figure><figcaption>{words}</figcaption>{pictures}</figure>")
        lines.append("</div>")
    return "\n".join(lines)


PARTS = {
    "orbits": orbits_part,
    "totals": totals_part,
    "reasons": reasons_part,
    "finer": finer_part,
    "remaining": remaining_part,
    "special": special_part,
    "gallery": gallery_part,
}


class Atlas(SphinxDirective):
    required_arguments = 1

    def run(self):
        for path in *FILES, FILES[0].with_name("groups.csv"):
            self.env.note_dependency(str(path))
        return [nodes.raw("", PARTS[self.arguments[0]](*map(read, FILES)), format="html")]


def setup(app):
    app.add_directive("atlas", Atlas)
    app.add_css_file("atlas.css")
    app.add_js_file("atlas.js", defer="defer")
