"""The principal river, searched through a relation table instead of by giant steps."""

from service.arithmetic.forms import Form, principal_form
from service.arithmetic.integers import isqrt
from service.arithmetic.relations.table import ClassTable
from service.arithmetic.rivers import certificates
from service.arithmetic.rivers.distances import Real
from service.arithmetic.rivers.walking import to_bend


class TabledRiver:
    """A position is confirmed exactly. None is only as certain as the table's `proof`."""

    def __init__(self, table: ClassTable) -> None:
        self.table = table

    def period(self) -> float:
        return float(self.table.log_unit())

    def locate(self, form: Form) -> Real | None:
        coordinates, position = self.table.locate(form)
        if any(coordinates):
            return None
        discriminant = self.table.discriminant
        bend, _ = to_bend(form, discriminant, isqrt(discriminant))
        principal = principal_form(discriminant)
        certificates.check(certificates.by_distance(principal, bend, position), principal, bend)
        return position
