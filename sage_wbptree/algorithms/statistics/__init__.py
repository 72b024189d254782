r"""
Counting trees by their vertices, their edges and their reflections, without listing them
"""
