r"""
The differentials with given residues, which may be complex or in letters, as a Sage parent
"""
