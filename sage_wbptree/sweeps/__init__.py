r"""
Applying a function to many passports or trees, on any executor
"""
