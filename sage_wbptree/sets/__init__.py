r"""
The Sage sets: Parents and Elements that check their input and delegate
"""
