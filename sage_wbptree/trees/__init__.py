r"""
Trees, forests and their marked forms, as Sage's parents and elements

``trees`` shows all that a tree can do, and ``forests``, ``marked`` and ``by_weight`` have the other
elements and sets. ``by_group``, ``invariants`` and ``table`` answer questions with those classes.

The classes delegate to ``conversions``, ``surgery``, ``pictures`` and ``as_dessins``, which know a
tree only by its ``rotation_system``, and to ``statistics``, which knows only its weights.
"""
