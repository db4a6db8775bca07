import pytest

from tests.support import slow
from tests.support.http import all_pages, ask, ok, refused


def solve(client, **body):
    return client.post("/v1/equations", json=body)


@pytest.mark.parametrize(
    ("text", "coefficients", "variables"),
    [
        ("x^2 - 61y^2 = 1", [1, 0, -61, 0, 0, -1], "xy"),
        ("y = x^2", [-1, 0, 0, 0, 1, 0], "xy"),
        ("n(n+1) == 2m^2", [-2, 0, 1, 0, 1, 0], "mn"),
        ("f(v, u) = u^2 + 3v = 7", [0, 0, 1, 3, 0, -7], "vu"),
        ("Eq(x**2 + x*y, 6 - y)", [1, 1, 0, 0, 1, -6], "xy"),
        ("$x^{2} − 4$", [1, 0, 0, 0, 0, -4], "xy"),
    ],
)
def test_spellings(client, text, coefficients, variables):
    found = ok(solve(client, equation=text))
    assert (found["coefficients"], "".join(found["variables"])) == (coefficients, variables)
    assert ok(solve(client, coefficients=coefficients)) == found | {"variables": ["x", "y"]}


@pytest.mark.parametrize(
    "text",
    [
        "x^3 = y",
        "x = y = 1",
        "n = x^2 + y^2",
        "x) + (y = 1",
        "x^2 <= y",
        "x != y",
        "x^2 =",
        "2/x = y",
        "x^2 = 1e2",
        "x^2 = 1e+06",
        "x1^2 + 0x1x2 + x2^2 = 4",
        "n^2 = 4",
    ],
)
def test_what_is_no_such_equation_is_refused(client, text):
    refused(solve(client, equation=text), 422, "invalid_input", "equation:")


def test_represent_points_to_equations_and_uses_written_factors(client):
    for body in (
        {"form": "x^2 + y^2 + x", "n": 6},
        {"form": "x^2 - 2y^2 = 7"},
        {"equation": "xy = 1"},
    ):
        refused(
            client.post("/v1/forms/represent", json=body), 422, "invalid_input", "/v1/equations"
        )
    product = "(10^40 + 121)*(10^41 + 109)"
    assert len(ask(client, "represent", form=[1, 0, 1], n=product)["solutions"]) == 16
    assert len(ok(solve(client, equation=f"x^2 + y^2 = {product}"))["solutions"]) == 16


def test_values_come_in_pages(client):
    assert ask(client, "values", form=[1, 1, 1], to=13)["items"] == [1, 3, 4, 7, 9, 12, 13]
    assert ask(client, "values", form=[2, 2, 2], to=30, primitive=True)["items"] == [2, 6, 14, 26]
    first = ask(client, "values", form=[1, 0, 1], to=200, primes=True, limit=5)
    assert first["items"] + ok(client.get(first["next"]))["items"] == [
        2,
        5,
        13,
        17,
        29,
        37,
        41,
        53,
        61,
        73,
    ]
    assert ask(client, "values", form=[0, 0, 0], to=9)["total"] == 0
    refused(
        client.post("/v1/forms/values", json={"form": "xy", "to": "10^9"}), 422, "limit_exceeded"
    )


def test_senses_genera_and_the_identity(client):
    counts = [
        len(all_pages(client, f"/v1/discriminants/136/classes?limit=2&sense={sense}"))
        for sense in ("proper", "gl2", "wide")
    ]
    assert counts == [4, 3, 2]
    assert ok(client.get("/v1/discriminants/136/class-group"))["identity"] == [1, 0, -34]
    assert ok(client.get("/v1/discriminants/-420/genera"))["factors"] == [
        [2, 2],
        [3, 1],
        [5, 1],
        [7, 1],
    ]
    for d in (d for d in slow.discriminants(-100, 260) if d):
        classes = slow.primitive_classes(d)
        squares = {slow.compose(q, q) for q in classes}
        assert ok(client.get(f"/v1/discriminants/{d}/genera"))["count"] * len(squares) == len(
            classes
        )


def test_forms_to_ideals_and_back(client):
    found = ask(client, "ideal", form=[-3, 2, 11])
    assert found == {"discriminant": 136, "norm": 3, "basis": [[6, 0], [-2, 1]], "sign": -1}
    back = ok(client.post("/v1/ideals", json={"discriminant": 136, "generators": found["basis"]}))
    assert slow.canonical(tuple(back["form"])) == slow.canonical((3, 2, -11))
    conductor = ok(
        client.post("/v1/ideals", json={"discriminant": -12, "generators": [[4, 0], [2, 1]]})
    )
    assert (conductor["invertible"], conductor["principal"]) == (False, False)
    refused(
        client.post("/v1/ideals", json={"discriminant": -20, "generators": [[3, 0]]}),
        422,
        "invalid_input",
        "[2n, 0]",
    )
    refused(
        client.post("/v1/forms/change-order", json={"form": [1, 0, 5], "discriminant": -40}),
        422,
        "invalid_input",
    )
