"""No, by a genus character.

Lemma (Gauss). Let d and D/d both be 0 or 1 mod 4. Then the Kronecker symbol (d/n) is the same for
all values n of a primitive form of discriminant D that are prime to d.

Equivalent forms have the same values. So one value of each, with different symbols, parts them.
"""

import math
from typing import Any

from .forms import Question, value
from .reading import field, integer, integers, require


def kronecker(d: int, n: int) -> int:
    if math.gcd(d, n) != 1:
        return 0
    sign = -1 if d < 0 and n < 0 else 1
    n = abs(n)
    while n > 1 and n % 2 == 0:
        n //= 2
        sign *= -1 if d % 8 in (3, 5) else 1
    # What is left is Jacobi's symbol, by quadratic reciprocity.
    while n > 1:
        d %= n
        while d % 2 == 0:
            d //= 2
            sign *= -1 if n % 8 in (3, 5) else 1
        sign *= -1 if d % 4 == 3 and n % 4 == 3 else 1
        d, n = n, d
    return sign


def read_character(given: Any, discriminant: int) -> int:
    d = integer(given, discriminant.bit_length())
    require(d != 0 and discriminant != 0 and discriminant % d == 0, "a character does not divide D")
    require(d % 4 < 2 and discriminant // d % 4 < 2, "a character or its cofactor is 2 or 3 mod 4")
    return d


def check(certificate: Any, question: Question) -> None:
    question = question.primitive()
    d = read_character(field(certificate, "character"), question.discriminant)
    x, y = integers(field(certificate, "first"), 2, question.most_bits)
    theirs = value(question.second, *integers(field(certificate, "second"), 2, question.most_bits))
    for name, image in question.images().items():
        ours = value(image, x, y) if name == "identity" else value(image, y, x)
        # The values of a definite form all have one sign.
        differ_in_sign = question.discriminant < 0 and ours * theirs < 0
        differ_in_symbol = kronecker(d, ours) * kronecker(d, theirs) < 0
        require(differ_in_sign or differ_in_symbol, f"the character does not rule out the {name}")
