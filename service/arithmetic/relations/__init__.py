"""Class groups and regulators from sieved relations, for either sign of D.

The method is Buchmann and McCurley's, with Jacobson's self-initialising sieve and Biasse's large
primes. A *relation* is a product of prime forms that is principal. `building.py` collects enough of
them, eliminates, and turns the rest into a `RelationTable`, which gives any form's logarithm.

`building.py` loads FLINT, and for a long sieve Numba, so it is imported only where it is needed.
"""
