"""Integral binary quadratic forms, and the right action of matrices on them."""

from typing import NamedTuple

from service.arithmetic.forms.matrices import Matrix
from service.arithmetic.integers import brief, decimal, fit, gcd
from service.errors import CheckFailed, InvalidInput


class Form(NamedTuple):
    """ax² + bxy + cy². Forms compare as the tuples (a, b, c)."""

    a: int
    b: int
    c: int

    def discriminant(self) -> int:
        a, b, c = self
        return b * b - 4 * a * c

    def content(self) -> int:
        return gcd(*self)

    def sign(self) -> int:
        """1 or −1 if every nonzero value has that sign; 0 if both signs occur, or neither."""
        a, b, c = self
        if b * b > 4 * a * c:
            return 0
        return (a + c > 0) - (a + c < 0)

    def value(self, x: int, y: int) -> int:
        """Theorem 3.2: at coprime (x, y), these are the labels of the topograph's regions.

        >>> [Form(2, 2, 3).value(*v) for v in ((1, 0), (0, 1), (1, 1), (1, -1))]
        [2, 3, 7, 3]
        """
        a, b, c = self
        return (a * x + b * y) * x + c * y * y

    def transform(self, matrix: Matrix) -> "Form":
        """q|M = q(αx + βy, γx + δy), for any integer matrix.

        >>> Form(2, 3, 4).transform(Matrix(1, 2, 3, 4))
        Form(a=47, b=134, c=96)
        """
        a, b, c = self
        alpha, beta, gamma, delta = matrix
        u, v = a * alpha + b * gamma, c * gamma
        w, z = a * beta + b * delta, c * delta
        return Form(
            u * alpha + v * gamma,
            u * beta + v * delta + w * alpha + z * gamma,
            w * beta + z * delta,
        )

    def mirror(self) -> "Form":
        """The form of the reflected topograph, which is also the inverse class."""
        return Form(self.a, -self.b, self.c)

    def scaled(self, factor: int) -> "Form":
        return Form(self.a * factor, self.b * factor, self.c * factor)

    def divided(self, divisor: int) -> "Form":
        return Form(self.a // divisor, self.b // divisor, self.c // divisor)

    def primitive_part(self) -> "Form":
        content = self.content()
        return self.divided(content) if content > 1 else self

    def fitted(self) -> "Form":
        return Form(fit(self.a), fit(self.b), fit(self.c))

    def is_simple(self) -> bool:
        """Definition 6.12: an edge of the river, directed rightwards.

        >>> Form(5, -6, -3).is_simple()
        True
        """
        return self.a > 0 > self.c

    def is_simply_reduced(self) -> bool:
        """Definition 6.14: a simple form where the river changes between left and right turns.

        >>> Form(5, -6, -3).is_simply_reduced(), Form(5, -2, -1).is_simply_reduced()
        (True, False)
        """
        a, b, c = self
        return a > 0 > c and abs(a + c) < abs(b)

    def is_gauss_reduced(self) -> bool:
        """Definition 7.2.

        >>> Form(5, 6, -3).is_gauss_reduced(), Form(5, -6, -3).is_gauss_reduced()
        (True, False)
        """
        a, b, c = self
        return (a > 0 > c or a < 0 < c) and abs(a + c) < b

    def is_zagier_reduced(self) -> bool:
        """Definition 7.4: an edge that leaves the river on its positive side.

        >>> Form(5, 14, 5).is_zagier_reduced()
        True
        """
        a, b, c = self
        return a > 0 and c > 0 and b > a + c

    def is_zagier_star_reduced(self) -> bool:
        """Definition 7.4: a, c > 0 and a + b + c < 0.

        >>> Form(5, -14, 5).is_zagier_star_reduced()
        True
        """
        return self.mirror().is_zagier_reduced()


def form_with(a: int, b: int, discriminant: int) -> Form:
    """[a, b, *] of that discriminant. 4a must divide b² − D."""
    return Form(a, b, (b * b - discriminant) // (4 * a))


def principal_form(discriminant: int) -> Form:
    """[1, 0, *] or [1, 1, *], the identity of the class group.

    >>> principal_form(-23)
    Form(a=1, b=1, c=6)
    """
    return form_with(1, discriminant % 2, discriminant)


def label(canonical: Form) -> str:
    """
    >>> label(Form(2, 2, 3))
    '-20.2.2.3'
    """
    return ".".join(map(decimal, (canonical.discriminant(), *canonical)))


def require_discriminant(n: int) -> int:
    if n % 4 > 1:
        raise InvalidInput(
            f"{brief(n)} is not a discriminant, which is 0 or 1 mod 4. "
            f"Did you mean 4D = {brief(4 * n)}?"
        )
    return n


def check_matrix(form: Form, matrix: Matrix, image: Form, determinant: int = 1) -> None:
    """Refuse to let a matrix out unless it proves what it is said to."""
    if matrix.determinant() != determinant or form.transform(matrix) != image:
        raise CheckFailed("A matrix failed its check, so the answer is withheld. Please report it.")
