"""Where a request really came from, and the sub-path under which the service is mounted."""

import ipaddress
import os
import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

from werkzeug.middleware.proxy_fix import ProxyFix

from service.settings import Settings

Application = Callable[[dict[str, Any], Any], Iterable[bytes]]

# In the environment of a request that came through a trusted proxy.
TRUSTED = "topograph.trusted"

# A prefix goes into links, where // or a backslash would lead to another host.
_PREFIX = re.compile(r"(?:/[^/\\?#\s\x00-\x1f]+)*")


class Mounted:
    def __init__(self, application: Application, settings: Settings) -> None:
        self._application = application
        self._prefix = os.environ.get("SCRIPT_NAME", "")
        networks = settings.proxies()

        @lru_cache(1024)
        def is_trusted(address: str) -> bool:
            try:
                found = ipaddress.ip_address(address.strip())
            except ValueError:
                return False
            found = getattr(found, "ipv4_mapped", None) or found
            return any(found in network for network in networks)

        self._is_trusted = is_trusted

    def __call__(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        if not self._is_trusted(environ.get("REMOTE_ADDR", "")):
            return self._below_prefix(environ, start_response)
        environ[TRUSTED] = True
        # The client is the nearest address that is not one of our proxies.
        addresses, hops = environ.get("HTTP_X_FORWARDED_FOR", "").split(","), 1
        while hops < len(addresses) and self._is_trusted(addresses[-hops]):
            hops += 1
        return ProxyFix(self._below_prefix, x_for=hops, x_prefix=1)(environ, start_response)

    def _below_prefix(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        """A proxy may take the prefix off or leave it on, and a health check knows of none."""
        given = environ.get("SCRIPT_NAME")
        prefix = (given or self._prefix).rstrip("/")
        if prefix and _PREFIX.fullmatch(prefix):
            path = environ.get("PATH_INFO", "")
            # Any other WSGI server that names a prefix has taken it off already.
            is_ours = (
                not given or "topograph.buffered" in environ or "werkzeug.proxy_fix.orig" in environ
            )
            if is_ours and f"{path}/".startswith(f"{prefix}/"):
                environ["PATH_INFO"] = path[len(prefix) :]
            environ["SCRIPT_NAME"] = prefix
        elif given:
            environ["SCRIPT_NAME"] = ""
        return self._application(environ, start_response)
