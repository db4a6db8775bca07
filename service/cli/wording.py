"""Answers in words, for people at a terminal."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, cast

if TYPE_CHECKING:
    from service.answers.discriminants import ClassGroup
    from service.answers.equations import Solutions
    from service.answers.forms import Classification, Reduction, Verdict

_REASONS = {
    "discriminant": "their discriminants differ",
    "content": "their contents differ",
    "sign": "one takes positive values, and the other negative ones",
    "genus": "they lie in different genera",
    "class": "they lie in different classes",
}
_SENSES = {
    "proper": "",
    "improper": " improperly",
    "gl2": " under GL2(Z)",
    "wide": " in the wide sense",
}


def _shown(value: Any, brackets: str = "[]") -> str:
    """Lists in brackets, and integers of any length."""
    from service.arithmetic.integers import decimal

    if hasattr(value, "alpha"):
        value = value[:2], value[2:]
    if isinstance(value, list | tuple):
        return brackets[0] + ", ".join(map(_shown, value)) + brackets[1]
    return decimal(value)


def _assumption(proof: str) -> list[str]:
    return ["This assumes the generalised Riemann hypothesis."] * (proof == "grh")


def reduction(answer: "Reduction") -> Iterator[str]:
    steps = (letter + f"^{_shown(n)}" * (n != 1) for letter, n in answer["path"] or ())
    yield f"{_shown(answer['form'])} reduces to {_shown(answer['reduced'])}"
    yield f"discriminant  {_shown(answer['discriminant'])}, {answer['kind']}"
    yield f"matrix        {_shown(answer['matrix'])}"
    yield f"path          {' '.join(steps) or 'no turns'}"


def verdict(answer: "Verdict") -> Iterator[str]:
    from service.notation import exact_json

    sense = _SENSES[answer["sense"]]
    if answer["reason"]:
        yield f"Not equivalent{sense}: {_REASONS[answer['reason']]}."
    elif answer["matrix"]:
        yield f"Equivalent{sense}, by the matrix {_shown(answer['matrix'])}."
    else:
        advice = "" if "certificate" in answer else " --certificate gives a short proof."
        yield f"Equivalent{sense}. The matrix is too long to print.{advice}"
    yield from _assumption(answer["proof"])
    if "certificate" in answer:
        yield f"certificate  {exact_json.encode(answer['certificate']).decode()}"


def _group(invariants: list[int]) -> str:
    return " x ".join(f"C{_shown(n)}" for n in invariants) or "trivial"


def class_group(answer: "ClassGroup") -> Iterator[str]:
    d, wide = answer["discriminant"], answer["wide"]
    name = "narrow class group" if d > 0 else "class group"
    group = f"{_group(answer['invariants'])}, of order {_shown(answer['order'])}"
    yield f"The {name} of {_shown(d)} is {group}."
    for order, generator in zip(answer["invariants"], answer["generators"], strict=True):
        yield f"  {_shown(generator)} has order {_shown(order)}"
    if d > 0:
        yield f"The wide class group is {_group(wide['invariants'])}."
    yield from _assumption(answer["proof"])


def solutions(answer: "Solutions") -> Iterator[str]:
    from service.notation.printing import equation, sum_of, variable

    x, y = map(variable, answer["variables"])
    written = equation(answer["coefficients"], answer["variables"])
    yield f"{written}  ({answer['type'].replace('_', ' ')})"
    if answer["plane"]:
        yield "Every pair of integers is a solution."
    elif answer["finite"] and not answer["solutions"]:
        yield "There is no integer solution."
    elif answer["solutions"]:
        yield f"The solutions ({x}, {y}) are"
        yield from (f"  {_shown(point, '()')}" for point in answer["solutions"])
    if step := answer["step"]:
        yield "and all that this step, or its inverse, makes from them again and again:"
        for name, row, shift in zip(
            (x, y), (step["matrix"][:2], step["matrix"][2:]), step["shift"], strict=True
        ):
            yield f"  {name} -> {sum_of([*row, shift], [x, y, ''])}"
    curves: list[Any] = [
        [(p, d, 0) for p, d in zip(line["point"], line["direction"], strict=True)]
        for line in answer["lines"]
    ]
    curves += [(curve["x"], curve["y"]) for curve in answer["parabolas"]]
    yield from ["The solutions are, for every integer t,"] * bool(curves)
    for across, up in curves:
        yield f"  {x} = {sum_of(across, ['', 't', 't^2'])},  {y} = {sum_of(up, ['', 't', 't^2'])}"
    if "within" in answer:
        points = (_shown(point, "()") for point in answer["within"])
        yield f"Within the bound: {' '.join(points) or 'none'}"
    yield from _assumption(answer["proof"])


def _printable(text: str) -> str:
    """A file's own text must not steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def classification(answer: "Classification") -> Iterator[str]:
    results = cast(list[Any], answer["results"])
    cells = [
        ("", result["error"]["detail"])
        if "error" in result
        else (_shown(result["form"]), result["label"])
        for result in results
    ]
    width = min(40, max((len(form) for form, _ in cells), default=0))
    for (form, label), result in zip(cells, results, strict=True):
        others = result.get("columns")
        yield _printable(
            "  ".join(
                [form.ljust(width), label, *(others.values() if isinstance(others, dict) else ())]
            )
        )
    forms, classes = sum("error" not in result for result in results), answer["class_count"]
    yield f"{forms} form{'s' * (forms != 1)} in {classes} class{'es' * (classes != 1)}."
    yield _printable(f"Read as: {answer.get('read_as', '')}")
    yield from (_printable(f"Please check: {warning}") for warning in answer.get("warnings", ()))
    yield from _assumption("grh" if any("proof" in result for result in results) else "")
