"""
The directive ``picture``: the graphics that the example before it gives in its last line.

A picture shrinks with the page only while its labels stay legible, and then scrolls sideways. With
the option ``stack``, a narrow page shows it in one column instead.
"""

import hashlib
import re
from pathlib import Path

from docutils import nodes
from docutils.parsers.rst.directives import flag
from sphinx.util.docutils import SphinxDirective

import sage_wbptree.all

LEAST_TYPE_PIXELS = 9
# The theme's column of text on a wide screen, in which no picture should scroll.
COLUMN = "46rem"


def least_width(svg):
    """The width in pixels at which the smallest type in Matplotlib's ``svg`` is still legible."""
    # Each text is drawn at size 100, and then scaled and turned upright.
    sizes = [100 * float(scale) for scale in re.findall(r"scale\(([\d.]+) -\1\)", svg)]
    width = float(re.search(r'viewBox="0 0 ([\d.]+)', svg)[1])
    return width * LEAST_TYPE_PIXELS / min(sizes) if sizes else 0


class Picture(SphinxDirective):
    option_spec = {"stack": flag}  # noqa: RUF012

    def run(self):
        example = self.state.parent[-1]
        typed = [
            line for line in example.astext().splitlines() if line.startswith(("sage: ", "....: "))
        ]
        text = "\n".join(typed)
        example.replace_self(nodes.literal_block(text, text))
        if "stack" not in self.options:
            return self.framed(typed, "picture")
        stacked = [*typed[:-1], re.sub(r"(ncols=\d+)?\)$", "ncols=1)", typed[-1])]
        return self.framed(typed, "picture wide") + self.framed(stacked, "picture narrow")

    def framed(self, typed, classes):
        """The nodes of the picture that these lines give, in a frame with these CSS classes."""
        from sage.repl.preparse import preparse

        *statements, last = (preparse(re.sub("^.{6}", "", line)) for line in typed)
        names = dict(vars(sage_wbptree.all))
        exec("\n".join(statements), names)
        digest = hashlib.sha256("\n".join(typed).encode()).hexdigest()[:16]
        path = Path(self.env.srcdir, "_build", "pictures", f"{digest}.svg")
        path.parent.mkdir(parents=True, exist_ok=True)
        eval(last, names).save(str(path))
        style = f"min-width: min({least_width(path.read_text('utf-8')):.0f}px, {COLUMN})"
        return [
            nodes.raw("", f'<div class="{classes}"><div style="{style}">', format="html"),
            nodes.image(uri=f"/_build/pictures/{path.name}", alt=typed[-1], align="center"),
            nodes.raw("", "</div></div>", format="html"),
        ]


def setup(app):
    app.add_directive("picture", Picture)
    app.add_css_file("picture.css")
