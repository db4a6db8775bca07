"""What proves a verdict, or a class group."""

from typing import Annotated, Literal, NotRequired, TypeAlias, TypedDict

from service.answers.values import Pair, choice
from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import Matrix

ImageName: TypeAlias = Annotated[
    str, choice("ImageName", "identity", "reversed", "reversed_negated")
]
Lemma: TypeAlias = Annotated[str, choice("Lemma", "powers", "order", "rank")]


class CubesCertificate(TypedDict):
    """A yes on a periodic river: a chain of Bhargava's cubes, each of eight integers."""

    type: Literal["cubes"]
    image: ImageName
    cubes: list[tuple[int, ...]]


class MatrixCertificate(TypedDict):
    """Any other yes."""

    type: Literal["matrix"]
    matrix: Matrix


class CharacterCertificate(TypedDict):
    """A no: the Kronecker symbol of `character` tells the forms' values at these points apart."""

    type: Literal["character"]
    character: int
    first: Pair
    second: Pair


class ReducedImage(TypedDict):
    """That image of a form, under `matrix`, is the reduced `form`."""

    image: ImageName
    form: Form
    matrix: Matrix


class ReducedCertificate(TypedDict):
    """A no: the second form's reduced form is that of no image of the first."""

    type: Literal["reduced"]
    first: list[ReducedImage]
    second: ReducedImage


class MovedImage(TypedDict):
    image: ImageName
    matrix: Matrix


class PeriodCertificate(TypedDict):
    """A no: the cycle of the second form's reduced forms holds no image of the first."""

    type: Literal["period"]
    first: list[MovedImage]
    second: Matrix
    turns: list[int]


class PrimeProof(TypedDict):
    """By Pocklington's test."""

    prime: int
    witness: int
    factors: list[int]


class Place(TypedDict):
    """Modulo this prime, each number's p-th power residue symbol is `base` to its exponent."""

    prime: int
    root: int
    base: int
    exponents: list[int]


class ExcludedImage(MovedImage):
    """The generator times the ideal to that power is the whole order."""

    method: Lemma
    generator: list[tuple[int, int, int]]
    power: int
    prime: int
    places: list[Place]
    unit_exponent: NotRequired[int]
    generator_exponent: NotRequired[int]
    unit_shift: NotRequired[int]
    modulus: NotRequired[int]


class IdealsCertificate(TypedDict):
    """A no: no image of the first form, over the second, gives a principal ideal."""

    type: Literal["ideals"]
    conductor: int
    unit: list[tuple[int, int, int]]
    first: list[ExcludedImage]
    second: Matrix
    primality: list[PrimeProof]


Certificate: TypeAlias = (
    CubesCertificate
    | MatrixCertificate
    | CharacterCertificate
    | ReducedCertificate
    | PeriodCertificate
    | IdealsCertificate
)


class GroupCertificate(TypedDict):
    """What else is needed to check that the generators are a basis of the whole group."""

    type: Literal["group"]
    primes: list[int]
    primality: list[PrimeProof]
    characters: list[int]
