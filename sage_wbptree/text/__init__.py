r"""
What all readers of typed or pasted text share

``pasted`` takes off what surrounds a formula, ``tokens`` splits the rest, and ``grammar``
reads arithmetic. Text is never evaluated as code.
"""
