r"""
Reading a tree from what users give, and writing it in the forms of other programs

These modules work on a ``rotation_system``, and know no class of trees. A new form that ``LWBPTree``
should read goes into ``bare_trees``.
"""
