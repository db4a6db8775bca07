"""The bends of all rivers of one discriminant, from the least."""

from collections.abc import Iterator
from itertools import count

from service.arithmetic import effort
from service.arithmetic.forms import Form, form_with
from service.arithmetic.forms.square_roots import middle_coefficients
from service.arithmetic.integers.primes import Factors, factor


def bends_in_order(discriminant: int, root: int) -> Iterator[tuple[Form, Factors]]:
    """Every primitive bend, with the factors of its a. `root` is ⌊√D⌋."""
    for a in count(1):
        effort.checkpoint()
        factors = factor(a)
        residues = middle_coefficients(discriminant, factors)
        for b in sorted((residue + root) % (2 * a) - root for residue in residues):
            form = form_with(a, b, discriminant)
            if b < 0 and form.is_simply_reduced() and form.content() == 1:
                yield form, factors
