"""The order Z + Zω of a non-square discriminant D, for ω = (δ + √D)/2 and δ = D mod 2.

An element x + yω is the pair (x, y), and an ideal is a basis of its lattice. A *product* stands for
a number that is far too long to write: begin with 1, and for each step (x, y, d) square, and then
multiply by (x + yω)/d.
"""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from .reading import integers, items, require, require_at_most

Element = tuple[int, int]
Ideal = tuple[Element, Element]
Product = list[tuple[int, ...]]

WHOLE: Ideal = (1, 0), (0, 1)


def _lattice(elements: Iterable[Element]) -> Ideal:
    """Hermite's normal form: the one basis (n, 0), (x, y) with 0 ≤ x < n and y > 0."""
    n = x = y = 0
    for other_x, other_y in elements:
        while other_y:
            k = y // other_y
            x, y, other_x, other_y = other_x, other_y, x - k * other_x, y - k * other_y
        n = math.gcd(n, other_x)
    require(n and y, "a factor is 0")
    return (n, 0), ((x if y > 0 else -x) % n, abs(y))


class Order(NamedTuple):
    """`most_bits` bounds the numbers that are read and made, and the steps of a product."""

    discriminant: int
    most_bits: int

    def times(self, one: Element, other: Element) -> Element:
        (x, y), (z, w) = one, other
        # ω² = δω + (D − δ)/4.
        constant, delta = divmod(self.discriminant, 4)
        return x * z + constant * y * w, x * w + y * z + delta * y * w

    def norm(self, element: Element) -> int:
        x, y = element
        constant, delta = divmod(self.discriminant, 4)
        return x * x + delta * x * y - constant * y * y

    def ideal(self, ones: Iterable[Element], others: Iterable[Element]) -> Ideal:
        """The lattice of all products. It is an ideal if `ones` or `others` span one."""
        return _lattice([self.times(one, other) for other in others for one in ones])

    def read_product(self, given: Any) -> Product:
        product = [integers(step, 3, self.most_bits) for step in items(given, self.most_bits)]
        require(product and all(d > 0 for _, _, d in product), "a product has no steps, or d ≤ 0")
        return product

    def require_inverse(
        self, product: Product, ideal: Ideal, exponent: int, otherwise: str
    ) -> None:
        """That the product times ideal^exponent is the whole order.

        The power is taken along with the product, one bit in each step, so all ideals stay small.
        """
        require(exponent.bit_length() <= len(product), otherwise)
        current = WHOLE
        for steps_left, (x, y, d) in zip(reversed(range(len(product))), product, strict=True):
            current = self.ideal(current, current)
            if exponent >> steps_left & 1:
                current = self.ideal(current, ideal)
            (n, _), (top_x, top_y) = self.ideal(current, [(x, y)])
            require(n % d == 0 and top_x % d == 0 and top_y % d == 0, otherwise)
            current = (n // d, 0), (top_x // d, top_y // d)
            require_at_most(current[0][0].bit_length(), self.most_bits, "an ideal on the way")
        require(current == WHOLE, otherwise)

    def require_unit(self, product: Product) -> None:
        self.require_inverse(product, WHOLE, 0, "the unit is none")
