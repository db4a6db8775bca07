"""The addresses of the database and the broker. No message here repeats any part of one."""

import os
import re
from urllib.parse import parse_qsl, quote, unquote, urlsplit

_POSTGRESQL = ("postgres", "postgresql", "postgresql+psycopg", "postgresql+psycopg2")
_KEYWORDS = re.compile(r"(?:host|hostaddr|dbname|user|port|service|password)\s*=")
_ESCAPE = "has a bad host or port. Percent-encode any @, /, ?, # or % in the password: @ is %40."
_CERTIFICATES = ("required", "optional", "none")
_TLS_FILES = ("ssl_ca_certs", "ssl_ca_path", "ssl_certfile", "ssl_keyfile")
_SECONDS = ("socket_timeout", "socket_connect_timeout", "health_check_interval")
_SWITCHES = ("socket_keepalive", "retry_on_timeout", "ssl_check_hostname")
_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def database_url(url: str) -> str:
    scheme, _, rest = url.partition("://")
    if scheme in _POSTGRESQL:
        return f"postgresql://{_with_whole_password(rest)}"
    if _KEYWORDS.match(url):
        return url
    if scheme not in ("sqlite", "sqlite+pysqlite"):
        raise ValueError("must begin with sqlite:/// or postgresql://.")
    if not rest.startswith("/") or rest == "/" or ":memory:" in rest:
        raise ValueError("must name a file, as in sqlite:///topograph.db: processes share it.")
    return f"sqlite:///{os.path.abspath(os.path.expanduser(rest[1:]))}"


def _with_whole_password(rest: str) -> str:
    """libpq ends the password at its first @ or /, and would quote the rest as a host."""
    if user := re.match(r"[^:/?]*@[^:/?]*(?=:[^/]*@)", rest):  # as in name@server:password@host
        rest = quote(user[0], safe="%") + rest[user.end() :]
    credentials = re.match(r"[^@/]*@", rest)
    after = rest[credentials.end() :] if credentials else rest
    place, _, query = after.partition("?")
    names = [pair.partition("=")[0] for pair in query.split("&")]
    if ":" in rest.rpartition("@")[0] and "@" in place + "".join(names):
        raise ValueError(_ESCAPE)
    ports = re.findall(r":([^,]*)", re.sub(r"\[[^\]]*\]", "", place.partition("/")[0]))
    if not all(re.fullmatch("[0-9]{0,5}", port) for port in ports):
        raise ValueError(_ESCAPE)
    return rest


def broker_url(url: str) -> str:
    if url and not url.startswith(("redis://", "rediss://", "redis+socket://")):
        raise ValueError("must begin with redis://, rediss:// or redis+socket://, or be empty.")
    try:
        parts = urlsplit(url)
        _ = parts.port
    except ValueError:
        raise ValueError(_ESCAPE) from None
    if "@" in parts.path + parts.fragment + "".join(dict(parse_qsl(parts.query, True))):
        raise ValueError(_ESCAPE)
    if parts.scheme != "redis+socket" and not re.fullmatch("/?[0-9]*/?", parts.path):
        raise ValueError("must end in the number of a Redis database, as in redis://host/0.")
    broker_options(url)
    return url


def broker_options(url: str) -> dict[str, str | float | bool]:
    """The options of a Redis URL, each in the type that redis-py expects. Others are ignored."""
    options: dict[str, str | float | bool] = {}
    for name, text in parse_qsl(urlsplit(url).query, keep_blank_values=True):
        word = text.lower().removeprefix("ssl.").removeprefix("cert_")
        if name in _SECONDS and re.fullmatch(r"[0-9]{1,6}(?:\.[0-9]+)?", text):
            options[name] = float(text)
        elif name in _SWITCHES and word in _BOOLEANS:
            options[name] = _BOOLEANS[word]
        elif name == "ssl_cert_reqs" and word in _CERTIFICATES:
            options[name] = word
        elif name in (*_TLS_FILES, "client_name") or (
            name in ("db", "virtual_host") and text.isdigit()
        ):
            options[name] = text
        elif name in (*_SECONDS, *_SWITCHES, "ssl_cert_reqs", "db", "virtual_host"):
            raise ValueError(f"has a bad value for its option {name}.")
    return options


def passwords_in(url: str) -> list[str]:
    found = re.findall(r"://[^:/@]*:([^/]+)@", url)
    found += [a or b for a, b in re.findall(r"password\s*=\s*(?:'([^']+)'|([^\s&]+))", url)]
    return [*found, *map(unquote, found)]
