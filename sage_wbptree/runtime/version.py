r"""
The version of the package, which ``setup.cfg`` reads from here
"""

VERSION = "1.4.0"
