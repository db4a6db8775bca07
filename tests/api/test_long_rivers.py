import sqlalchemy as sa

from service.store.tables import relation_tables
from tests.support.http import ask, ok

D = 384615384615384615384615384941
SEVEN, PRINCIPAL = [5189, 620173672944779, -75491769851225], [1, 1, str((1 - D) // 4)]


def test_certificates_of_each_type(client):
    def certified(first, second, **more):
        return ask(client, "equivalence", first=first, second=second, certificate=True, **more)

    assert certified([47, -36, 7], [42, 22, 3], matrix=False)["certificate"] == {
        "type": "matrix",
        "matrix": [[7, 2], [17, 5]],
    }
    assert certified([1, 0, 5], [2, 2, 3])["certificate"]["type"] == "character"
    assert certified([2, 1, 3], [2, -1, 3])["certificate"]["second"]["form"] == [2, -1, 3]
    assert (
        certified([3, 0, -1], [1, 0, -3], sense="wide")["certificate"]["image"]
        == "reversed_negated"
    )
    assert certified([1, 0, 5], [1, 0, 6])["certificate"] is None
    assert "certificate" not in ask(client, "equivalence", first=[1, 0, 5], second=[1, 0, 5])


def test_a_long_river_and_what_is_kept_of_it(new_client, database):
    client = new_client()
    far = ask(client, "power", form=SEVEN, exponent=7 * 10**11)["form"]
    pairs = [[far, PRINCIPAL], [SEVEN, PRINCIPAL]]
    yes, no = ask(client, "equivalence/batch", pairs=pairs, certificate=True)["results"]
    assert (yes["proof"], yes["matrix"], yes["certificate"]["type"]) == (
        "unconditional",
        None,
        "cubes",
    )
    assert (no["reason"], no["proof"]) == ("class", "unconditional")
    assert no["certificate"]["type"] == "ideals"
    assert ask(client, "equivalence", first=SEVEN, second=PRINCIPAL)["proof"] == "grh"
    unit = ok(client.get(f"/v1/discriminants/{D}/unit?compact=true"))
    assert (unit["regulator"][:12], unit["compact"][-1]["exponent"]) == ("339778868253", 1)
    assert ask(client, "classify", forms=[SEVEN])["results"][0]["proof"] == "grh"
    assert ask(client, "represents", form=PRINCIPAL, n=5189) == {
        "represented": False,
        "proof": "grh",
    }

    with database.transaction() as connection:
        (text,) = connection.scalars(sa.select(relation_tables.c.body))
        connection.execute(relation_tables.update().values(body=text.replace("[7]", "[1]")))
    assert ask(new_client(), "logarithm", form=SEVEN)["order"] == 7
    with database.transaction() as connection:
        assert connection.scalar(sa.select(relation_tables.c.body)) == text
