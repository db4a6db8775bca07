"""The values that answers are made of."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Annotated, Any, TypeAlias, TypedDict

from service.arithmetic import kinds
from service.arithmetic.classes.equivalence import REASONS, SENSES
from service.arithmetic.forms.matrices import Path as Steps


@dataclass(frozen=True)
class Schema:
    """Gives an annotated type its JSON Schema: under `name`, or in place if that is empty."""

    name: str
    keywords: dict[str, Any] = field(hash=False)


def choice(name: str, *values: str) -> Schema:
    return Schema(name, {"type": "string", "enum": list(values)})


def reference(name: str) -> dict[str, Any]:
    return {"$ref": f"#/components/schemas/{name}"}


def array(items: dict[str, Any], size: int | None = None) -> dict[str, Any]:
    bounds = {"minItems": size, "maxItems": size} if size else {}
    return {"type": "array", "items": items} | bounds


_STEP = {
    "type": "array",
    "prefixItems": [reference("Turn"), reference("Integer")],
    "minItems": 2,
    "maxItems": 2,
}

# Counts or names something in the answer itself, and is always a JSON number.
Count: TypeAlias = Annotated[int, Schema("Count", {"type": "integer"})]
Rational: TypeAlias = Annotated[
    Any, Schema("Rational", {"type": "string", "pattern": "^-?[0-9]+(/[0-9]+)?$"})
]
Time: TypeAlias = Annotated[datetime, Schema("", {"type": "string", "format": "date-time"})]
Turn: TypeAlias = Annotated[str, choice("Turn", *"LRS")]
Path: TypeAlias = Annotated[Steps, Schema("Path", {"type": "array", "items": _STEP})]
Proof: TypeAlias = Annotated[str, choice("Proof", "unconditional", "grh", "probable_prime")]
Kind: TypeAlias = Annotated[str, choice("Kind", *kinds.NAMES)]
Sense: TypeAlias = Annotated[str, choice("Sense", *SENSES)]
Reason: TypeAlias = Annotated[str, choice("Reason", *REASONS)]
Characters: TypeAlias = Annotated[dict[str, int], "Characters"]
Pair: TypeAlias = tuple[int, int]


class River(TypedDict):
    """A river's turns. `word` is null above 10,000 letters."""

    periodic: bool
    length: int
    runs: Path
    word: str | None


class Surd(TypedDict):
    """(p + q√d)/r. `real` and `imaginary` are null where they are irrational."""

    text: str
    real: Rational | None
    imaginary: Rational | None
    p: int
    q: int
    d: int
    r: int
