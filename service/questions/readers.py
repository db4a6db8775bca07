"""Loading a request's fields, with refusals that name them."""

import difflib
from typing import Any

from marshmallow import Schema, ValidationError

from service.errors import InvalidInput
from service.notation.quoting import quoted
from service.questions.fields import TO_EQUATIONS, Batch


def invalid(errors: dict[str, list[str]]) -> InvalidInput:
    detail = " ".join(f"{name}: {messages[0]}" for name, messages in errors.items())
    return InvalidInput(detail, errors=errors)


def _unknown(names: list[str], known: list[str], noun: str) -> InvalidInput:
    errors = {}
    for name in names[:10]:
        near = difflib.get_close_matches(name[:40], known, 1)
        advice = f"Did you mean {near[0]}?" if near else f"Use only: {', '.join(known)}."
        if name in ("equation", "coefficients") and "n" in known:
            advice = TO_EQUATIONS
        errors[quoted(name)[1:-1]] = [f"There is no such {noun}. {advice}"]
    return invalid(errors)


class Reader:
    """Loads one schema. `noun` is what its fields are called in messages."""

    def __init__(self, schema: type[Schema], noun: str, also_known: tuple[str, ...] = ()) -> None:
        self.schema, self._noun = schema(), noun
        self.names = [field.data_key or name for name, field in self.schema.fields.items()]
        self._allowed = frozenset(self.names)
        self._also_known = also_known
        self.takes_batch = any(isinstance(field, Batch) for field in self.schema.fields.values())

    def load(self, given: dict[str, Any]) -> dict[str, Any]:
        if not self._allowed.issuperset(given):
            strangers = [name for name in given if name not in self._allowed]
            raise _unknown(strangers, [*self.names, *self._also_known], self._noun)
        if not self.names:
            return {}
        try:
            return self.schema.load(given)
        except ValidationError as error:
            raise invalid(error.normalized_messages()) from None

    def parts(self, given: dict[str, str]) -> dict[str, Any]:
        """Of a path, whose every part is there. This is quicker than `load`."""
        loaded = {}
        for name, field in self.schema.fields.items():
            key = field.data_key or name
            try:
                loaded[name] = field.deserialize(given[key], key)
            except ValidationError as error:
                raise invalid({key: [*error.messages]}) from None
        return loaded
