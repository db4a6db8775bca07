"""Clients that stop at each stage of a request."""

import resource
import socket

STALLS = {
    "headers": b"GET /healthz HTTP/1.1\r\nHost: x\r\nX-Half",
    "body": b'POST /v1/forms/reduce HTTP/1.1\r\nHost: x\r\nContent-Length: 500\r\n\r\n{"form"',
    "reading": b"GET /docs/swagger-ui-bundle.js HTTP/1.1\r\nHost: x\r\n\r\n",
    "closing": b"GET /healthz HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n",
}


def stalled(port, stage, count):
    _, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 8192), hard))
    connections = [socket.socket() for _ in range(count)]
    for connection in connections:
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        connection.connect(("127.0.0.1", port))
        connection.sendall(STALLS[stage])
    return connections
