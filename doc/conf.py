"""Sphinx settings."""

from importlib.metadata import version as installed_version

project = "sage_wbptree"
author = "The sage_wbptree developers"
copyright = author
release = installed_version(project)

extensions = ["sphinx.ext.autodoc"]
default_role = "math"
exclude_patterns = ["_build"]
html_theme = "furo"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
