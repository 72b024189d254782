r"""
What all our parents and elements share, whatever their subject: enumeration, order, the inclusions
and images of sets, and what counts as a list
"""
