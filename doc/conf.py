"""Sphinx settings."""

import sys
from importlib.metadata import version as installed_version
from pathlib import Path

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml
from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers import PythonLexer
from pygments.token import Generic

HERE = Path(__file__).parent
sys.path.append(str(HERE))

project = "sage_wbptree"
author = "The sage_wbptree developers"
copyright = author
release = installed_version(project)

extensions = ["sphinx.ext.autodoc", "picture", "atlas_page"]
default_role = "math"
exclude_patterns = ["_build"]
highlight_language = "sage-prompt"
html_math_renderer = "mathml"
html_static_path = ["static"]
html_theme = "furo"
html_title = project
add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"


class _PromptLexer(RegexLexer):
    tokens = {  # noqa: RUF012
        "root": [
            (r"(sage: |\.{4}: )(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


def _visit_formula(translator, node):
    """As MathML, which a browser shows without a script from the network."""
    formula = node.astext().replace(r"\dots", r"\ldots")
    translator.body.append(tex2mathml(formula, isinstance(node, nodes.math_block)))
    raise nodes.SkipNode


def _skip_sages_own(app, what, name, member, skip, options):
    """Inherited members are wanted from our own base classes alone, and not if they only refuse."""
    module = getattr(member, "__module__", None) or ""
    return skip or not module.startswith("sage_wbptree") or name in ("subs", "substitute")


def setup(app):
    app.add_html_math_renderer("mathml", (_visit_formula, None), (_visit_formula, None))
    app.add_lexer("sage-prompt", _PromptLexer)
    app.connect("autodoc-skip-member", _skip_sages_own)
