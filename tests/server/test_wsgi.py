"""What PEP 3333 lets an application do."""

import io
import sys

import pytest

from service.server.wsgi import Call


def late(environ, start_response):
    start_response("200 OK", [("content-length", "4")])
    yield b""
    yield environ["wsgi.input"].read() + b"too long"


def writing(environ, start_response):
    start_response("200 OK", [("Content-Length", "4")])(b"bo")
    return [b"dy"]


def changing_its_mind(environ, start_response):
    start_response("500 No", [])
    try:
        raise KeyError
    except KeyError:
        start_response("200 OK", [("Content-Length", "4")], sys.exc_info())
    return environ["file_wrapper"](io.BytesIO(b"body"))


def response_of(application):
    environ = {"REQUEST_METHOD": "GET", "SERVER_PROTOCOL": "HTTP/1.1", "REMOTE_ADDR": ""}
    call, sent = (
        Call(
            application, environ | {"wsgi.input": io.BytesIO(b"body"), "file_wrapper": iter}, True
        ),
        b"",
    )
    while not call.is_done:
        sent += call.step()
    return sent


@pytest.mark.parametrize("application", [late, writing, changing_its_mind])
def test_each_way_to_answer(application):
    head, _, body = response_of(application).partition(b"\r\n\r\n")
    assert (head[:12], b"chunked" in head, body) == (b"HTTP/1.1 200", False, b"body")


def test_a_line_break_in_a_header_is_a_fault():
    sent = response_of(lambda _, start_response: start_response("200 OK", [("A", "b\r\nC: d")]))
    assert (sent[:12], b"C: d" in sent) == (b"HTTP/1.1 500", False)
