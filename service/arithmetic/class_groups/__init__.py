"""Class groups: the operation for each kind, and algorithms for any finite abelian group."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable

from service.arithmetic import effort
from service.arithmetic.forms import Form


class Group(ABC):
    """Primitive classes under composition. An element is any reduced form of its class."""

    identity: Form

    @abstractmethod
    def element(self, form: Form) -> Form:
        """Any primitive form of the discriminant, as an element."""

    @abstractmethod
    def multiply(self, x: Form, y: Form) -> Form: ...

    def inverse(self, x: Form) -> Form:
        return self.element(x.mirror())

    def is_identity(self, x: Form) -> bool:
        return x == self.identity

    def key(self, x: Form) -> Hashable:
        """A value that is among `keys(y)` exactly when x and y are one class."""
        return x

    def keys(self, x: Form) -> Iterable[Hashable]:
        return (self.key(x),)

    def keys_cost(self) -> float:
        """What `keys` costs, counted in multiplications."""
        return 1

    def power(self, x: Form, exponent: int) -> Form:
        if exponent < 0:
            x, exponent = self.inverse(x), -exponent
        if exponent == 0:
            return self.identity
        result, long = x, exponent.bit_length() > 16 or x.b.bit_length() > 1000
        for bit in bin(exponent)[3:]:
            if long:
                effort.checkpoint()
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, x)
        return result
