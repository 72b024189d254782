r"""
Pictures: from plain data to a scene, and from a scene to Sage graphics or TikZ
"""
