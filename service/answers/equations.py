"""Answers about equations, orders and ideals."""

from typing import Annotated, NotRequired, TypeAlias, TypedDict

from service.answers.forms import Line
from service.answers.values import Count, Pair, Proof, choice
from service.arithmetic.equations.conics.solutions import TYPES
from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import Matrix

ConicType: TypeAlias = Annotated[str, choice("ConicType", *TYPES)]


class Step(TypedDict):
    """The map P ↦ matrix·P + shift."""

    matrix: Matrix
    shift: Pair


class Parabola(TypedDict):
    """Each coordinate is k₀ + k₁t + k₂t², for every integer t."""

    x: tuple[int, int, int]
    y: tuple[int, int, int]


class Solutions(TypedDict):
    """Every integer solution. The powers of `step` carry `solutions` to all the rest."""

    coefficients: list[int]
    variables: list[str]
    type: ConicType
    finite: bool
    solutions: list[Pair]
    step: Step | None
    lines: list[Line]
    parabolas: list[Parabola]
    plane: bool
    proof: Proof
    within: NotRequired[list[Pair]]


class ValuePage(TypedDict):
    items: list[int]
    total: Count
    next: str | None
    proof: Proof


class ChangedOrder(TypedDict):
    """`kernel_order` classes of D·f² map to each class of D."""

    form: Form
    discriminant: int
    kernel_order: int
    proof: Proof


class IdealOfForm(TypedDict):
    """Each [t, u] of the basis is (t + u√D)/2."""

    discriminant: int
    norm: int
    basis: tuple[Pair, Pair]
    sign: int


class Ideal(TypedDict):
    """`principal` is meant in the wide sense: a generator may have a negative norm."""

    discriminant: int
    norm: int
    basis: tuple[Pair, Pair]
    invertible: bool
    form: Form
    principal: bool
    generator: Pair | None
    proof: Proof
    generator_omitted: NotRequired[str]
