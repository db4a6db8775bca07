"""The JSON Schemas of answers. Tasks build answers directly; tests hold them against these."""

from typing import Any

from service.api.schemas.fields import reference
from service.arithmetic import kinds
from service.arithmetic.kinds.equivalence import SENSES
from service.store.job_records import STATES

JsonSchema = dict[str, Any]


def record(optional: dict[str, JsonSchema] | None = None, /, **required: JsonSchema) -> JsonSchema:
    properties = {name.rstrip("_"): schema for name, schema in required.items()}
    return {
        "type": "object",
        "properties": properties | (optional or {}),
        "required": [*properties],
    }


def array(items: JsonSchema, size: int | None = None) -> JsonSchema:
    return {"type": "array", "items": items} | (
        {"minItems": size, "maxItems": size} if size else {}
    )


def nullable(schema: JsonSchema) -> JsonSchema:
    return {"anyOf": [schema, {"type": "null"}]}


def one_of(*values: str) -> JsonSchema:
    return {"type": "string", "enum": list(values)}


def page(item: JsonSchema, **more: JsonSchema) -> JsonSchema:
    return record(items=array(item), total=INTEGER, next=nullable(TEXT), **more)


TEXT, BOOLEAN, REAL, COUNT = ({"type": name} for name in ("string", "boolean", "number", "integer"))
INTEGER, FORM, MATRIX, PATH, RIVER, SURD, PROBLEM, JOB = map(
    reference, ("Integer", "Form", "Matrix", "Path", "River", "Surd", "Problem", "Job")
)
INTEGERS, PAIR, POINT = array(INTEGER), array(INTEGER, 2), array(REAL, 2)
RATIONAL = {"type": "string", "pattern": "^-?[0-9]+(/[0-9]+)?$"}
PROOF, KIND = one_of("unconditional", "grh"), one_of(*kinds.NAMES)

COMPONENTS: dict[str, JsonSchema] = {
    "Integer": {
        "description": "Of any size. Answers write it as a string above 2^53 − 1.",
        "type": ["integer", "string"],
        "pattern": "^-?[0-9]+$",
    },
    "Form": array(INTEGER, 3) | {"description": "[a, b, c] for ax² + bxy + cy²."},
    "FormInput": {
        "description": 'A list, an object, or text such as "2,2,3" or "2x^2 + 2xy + 3y^2".',
        "anyOf": [
            FORM,
            record(a=INTEGER, b=INTEGER, c=INTEGER),
            record(a=INTEGER, b=INTEGER, discriminant=INTEGER),
            record(gram=array(array({"type": ["number", "string"]}, 2), 2)),
            record(hessian=MATRIX),
            TEXT,
        ],
    },
    "MatrixInput": {
        "description": 'Rows, or text such as "[1, 2; 3, 4]".',
        "anyOf": [MATRIX, TEXT],
    },
    "Matrix": array(PAIR, 2) | {"description": "[[α, β], [γ, δ]]: q|M = q(αx + βy, γx + δy)."},
    "Path": array(
        {"type": "array", "prefixItems": [one_of(*"LRS"), INTEGER], "minItems": 2, "maxItems": 2}
    ),
    "River": record(periodic=BOOLEAN, length=INTEGER, runs=PATH, word=nullable(TEXT)),
    "Surd": {"description": "(p + q√d)/r. `real` and `imaginary` are null where irrational."}
    | record(
        text=TEXT,
        real=nullable(RATIONAL),
        imaginary=nullable(RATIONAL),
        **dict.fromkeys("pqdr", INTEGER),
    ),
    "Problem": record(
        {"errors": {"type": "object"}, "job": {"type": "object"}, "line": COUNT},
        type=TEXT,
        title=TEXT,
        status=COUNT,
        code=TEXT,
        detail=TEXT,
    ),
    "Job": record(
        {"result_omitted": TEXT},
        id=TEXT,
        task=TEXT,
        state=one_of(*STATES),
        progress=REAL | {"minimum": 0, "maximum": 1},
        result={},
        error=nullable(PROBLEM),
        attempts=COUNT,
        **dict.fromkeys(
            ("requested_by", "created_at", "started_at", "finished_at"), nullable(TEXT)
        ),
    ),
}

_FAILED = record(error=PROBLEM)
_PROPERTIES = ("primitive", "reduced", "simple", "simply_reduced", "gauss_reduced")
_SUMMARY = {
    "discriminant": INTEGER,
    "kind": KIND,
    "fundamental": BOOLEAN,
    "fundamental_discriminant": nullable(INTEGER),
    "conductor": nullable(INTEGER),
    "proof": PROOF,
    "class_numbers": record(
        primitive=INTEGER, all=nullable(INTEGER), wide=INTEGER, hurwitz=nullable(RATIONAL)
    ),
}
_UNIT_PAIR = record(t=INTEGER, u=INTEGER)
_NUMBER = {"type": ["number", "string"]}

REDUCTION = record(
    form=FORM, discriminant=INTEGER, kind=KIND, reduced=FORM, matrix=MATRIX, path=nullable(PATH)
)
VERDICT = record(
    {"matrix_omitted": TEXT},
    equivalent=BOOLEAN,
    sense=one_of(*SENSES),
    matrix=nullable(MATRIX),
    reason=nullable(one_of("discriminant", "content", "sign", "genus", "class")),
    proof=PROOF,
)
VERDICTS = record(results=array({"anyOf": [VERDICT, _FAILED]}))
_CLASSIFIED = record(
    {"columns": {"type": "object"}}, form=FORM, discriminant=INTEGER, canonical=FORM, label=TEXT
)
CLASSIFICATION = record(
    {"read_as": TEXT, "warnings": array(TEXT)},
    results=array({"anyOf": [_CLASSIFIED, _FAILED]}),
    class_count=COUNT,
)
DESCRIPTION = record(
    form=FORM,
    discriminant=INTEGER,
    kind=KIND,
    content=INTEGER,
    sign=INTEGER,
    roots=nullable(record(first=SURD, second=SURD)),
    is_=record(**dict.fromkeys((*_PROPERTIES, "zagier_reduced", "zagier_star_reduced"), BOOLEAN)),
)
IMAGE = record(form=FORM, discriminant=INTEGER, matrix=MATRIX)
PRODUCT = record(form=FORM, discriminant=INTEGER)
CYCLE = page(FORM)
RIVER_OF_FORM = record(
    river=nullable(RIVER),
    symmetries=record(reversed=BOOLEAN, switched=BOOLEAN, reversed_switched=BOOLEAN),
    lakes=nullable(INTEGERS),
)
AUTOMORPHS = record(
    {"generator_omitted": TEXT},
    order=nullable(INTEGER),
    generator=nullable(MATRIX),
    generators=array(MATRIX),
)
LOGARITHM = record(
    exponents=INTEGERS, generators=array(FORM), invariants=INTEGERS, order=INTEGER, proof=PROOF
)
GENUS = record(characters={"type": "object", "additionalProperties": INTEGER}, principal=BOOLEAN)
SOLUTIONS = record(
    {"automorph_omitted": TEXT},
    finite=BOOLEAN,
    solutions=array(PAIR),
    automorph=nullable(MATRIX),
    lines=array(record(point=PAIR, direction=PAIR)),
    plane=BOOLEAN,
)
SERIES = record(partial_sum=REAL, limit=REAL, terms=COUNT, depth=COUNT)
SUMMARY = record(**_SUMMARY)
CLASS_GROUP = record(
    discriminant=INTEGER,
    order=INTEGER,
    invariants=INTEGERS,
    generators=array(FORM),
    wide=record(order=INTEGER, invariants=INTEGERS),
    proof=PROOF,
)
_TOPOGRAPH = record(
    {
        "well": record(type=one_of("edge", "vertex"), edges=array(INTEGER, 3)),
        "river": nullable(RIVER),
        "lakes": INTEGERS,
    }
)
CLASSES = page(record(label=TEXT, form=FORM, content=INTEGER, topograph=_TOPOGRAPH))
UNIT = record(
    {
        "plus": _UNIT_PAIR,
        "minus": nullable(_UNIT_PAIR),
        "pell": record(x=INTEGER, y=INTEGER),
        "omitted": TEXT,
    },
    discriminant=INTEGER,
    norm=INTEGER,
    log_unit=TEXT,
    regulator=TEXT,
    proof=PROOF,
)
FORMULAS = record(
    items=array(
        record(
            name=TEXT,
            quantity=TEXT,
            value=_NUMBER,
            expected=_NUMBER,
            exact=BOOLEAN,
            depth=nullable(COUNT),
        )
    )
)
PRIME_FORM = record(form=nullable(FORM), primitive=nullable(BOOLEAN))
_PROVENANCE = record(
    method=TEXT,
    software_version=TEXT,
    computed_at=TEXT,
    seconds=REAL,
    requested_by=nullable(TEXT),
    algorithm_version=COUNT,
)
SEARCH = page(
    record(**_SUMMARY, invariants=nullable(INTEGERS), provenance=_PROVENANCE), complete=BOOLEAN
)
CLASS_NUMBERS = page(
    record(discriminant=INTEGER, primitive=INTEGER, all=INTEGER, wide=INTEGER), proof=PROOF
)
THREE_SQUARES = record(n=INTEGER, count=INTEGER, primitive_count=INTEGER, proof=PROOF)
CONTINUED_FRACTION = record(
    terms=INTEGERS, period=nullable(INTEGERS), remainder=nullable(SURD), path=PATH, matrix=MATRIX
)
FORM_OF_RIVER = record(form=FORM, discriminant=INTEGER, label=TEXT)
DRAWING = record(
    form=FORM,
    discriminant=INTEGER,
    regions=array(record(id=COUNT, value=INTEGER, vector=PAIR, lake=BOOLEAN, position=POINT)),
    edges=array(
        record(
            left=COUNT,
            right=COUNT,
            label=INTEGER,
            river=BOOLEAN,
            path=BOOLEAN,
            from_=POINT,
            to=POINT,
        )
    ),
    gaps=array(record(from_=POINT, to=POINT, turns=INTEGER)),
    well=nullable(POINT),
    period=nullable(POINT),
    bounds=array(POINT, 2),
)
JOBS = page(JOB)
CANCELLATION = record(cancelled=array(TEXT), total=COUNT)
STATUS = record({"schema": TEXT}, status=TEXT, version=TEXT)
