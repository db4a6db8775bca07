"""A bare Flask echo: the most that any Flask service could do under gunicorn."""

from flask import Flask, Response, jsonify, request

app = Flask(__name__)


@app.post("/")
def echo() -> Response:
    return jsonify(request.get_json())
