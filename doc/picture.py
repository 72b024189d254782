"""The directive ``picture``: the graphics that the example before it gives in its last line."""

import hashlib
import re
from pathlib import Path

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

import sage_wbptree.all


class Picture(SphinxDirective):
    def run(self):
        from sage.repl.preparse import preparse

        example = self.state.parent[-1]
        typed = [
            line for line in example.astext().splitlines() if line.startswith(("sage: ", "....: "))
        ]
        *statements, last = (preparse(re.sub("^.{6}", "", line)) for line in typed)
        names = dict(vars(sage_wbptree.all))
        exec("\n".join(statements), names)
        digest = hashlib.sha256("\n".join(typed).encode()).hexdigest()[:16]
        path = Path(self.env.srcdir, "_build", "pictures", f"{digest}.svg")
        path.parent.mkdir(parents=True, exist_ok=True)
        eval(last, names).save(str(path))
        text = "\n".join(typed)
        example.replace_self(nodes.literal_block(text, text))
        image = nodes.image(uri=f"/_build/pictures/{path.name}", alt=typed[-1], align="center")
        return [image]


def setup(app):
    app.add_directive("picture", Picture)
