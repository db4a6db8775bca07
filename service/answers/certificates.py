"""What proves a verdict."""

from typing import Annotated, Literal, TypeAlias, TypedDict

from service.answers.values import Pair, choice
from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import Matrix

ImageName: TypeAlias = Annotated[
    str, choice("ImageName", "identity", "reversed", "reversed_negated")
]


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


Certificate: TypeAlias = (
    CubesCertificate | MatrixCertificate | CharacterCertificate | ReducedCertificate
)
