r"""
Whether LaTeX is on its way into a web page, where MathJax and not TeX will read it
"""

import traceback


def is_writing_html() -> bool:
    """Return whether the caller works for one of Sage's writers of HTML.

    Sage tells ``_latex_`` nothing of its reader, and a user who calls ``latex`` in a notebook
    wants TeX, so only the stack can tell. All of Sage's HTML comes from the module
    ``sage.misc.html`` or from an object's own method ``_html_``.
    """
    return any(
        frame.f_code.co_name == "_html_" or frame.f_globals.get("__name__") == "sage.misc.html"
        for frame, _ in traceback.walk_stack(None)
    )
