"""Questions about classes of every kind: equivalence, its proofs, orders and exponents."""
