"""Ask a Topograph service about integral binary quadratic forms, and check its certificates."""

from topograph import answers, errors
from topograph.client import Client
from topograph.errors import TopographError
from topograph.proofs import confirm
from topograph.values import Form, Picture
from topograph.verify import verify, verify_unit

__all__ = [
    "Client",
    "Form",
    "Picture",
    "TopographError",
    "answers",
    "confirm",
    "errors",
    "verify",
    "verify_unit",
]
