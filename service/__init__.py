"""Topograph: a REST service for integral binary quadratic forms.

`create_app` is the only public name. Every other module is internal.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from flask import Flask

__all__ = ["create_app"]


def create_app(settings: Mapping[str, object] | None = None) -> "Flask":
    """The WSGI application. `settings` overrides the `TOPOGRAPH_…` environment variables."""
    # Imported here so that job processes, which import this package too, do not load Flask.
    from service.app import build_app
    from service.settings import load

    return build_app(load(settings))
