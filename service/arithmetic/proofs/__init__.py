"""Finding the certificates of a no on a river, and of a class group.

Anything goes here: GRH, floating point and luck. The verifier trusts none of it. Its files state
the lemmas, and each file here finds what one of them needs.
"""
