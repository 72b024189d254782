r"""
Passports: their weights, labels and notation
"""
