import random

import pytest
import sqlalchemy as sa
from hypothesis import given
from hypothesis import strategies as st

from service.catalog.tasks.rows import class_rows, discriminant_row
from service.store import results, search, tallies
from service.store.filters import Filter
from service.store.keys import discriminant_of, key_of
from service.store.tables import classes, discriminants
from tests.support.mathematics import kind

integers = st.integers(-(10**90), 10**90) | st.integers(-(10**9), 10**9)


def save(database, *rows):
    with database.transaction() as connection:
        return results.save_discriminants(database, connection, rows)


def rows_in(database, table):
    with database.transaction() as connection:
        return results.rows_of(connection, sa.select(table))


@given(integers, integers)
def test_keys_are_exact_and_ordered(m, n):
    assert (key_of(m) < key_of(n), discriminant_of(key_of(m))) == (m < n, m)


def test_very_long_keys_stay_distinct_and_short():
    keys = {key_of(sign * (10**5000 + k)) for sign in (1, -1) for k in (0, 4)}
    assert len(keys) == 4
    assert max(map(len, keys)) < 2100


def test_integers_around_two_to_the_63_are_exact_and_can_be_queried(database):
    row = discriminant_row(kind(-20), None)
    values = [2**63 - 1, 2**63, 2**63 + 1, -(2**63), 10**80 + 1, 7]
    save(
        database, *(row | {"key": key_of(n), "discriminant": n, "class_number": n} for n in values)
    )
    assert [results.find_discriminant(database, n)["class_number"] for n in values] == values
    with database.transaction() as connection:
        by_hand = connection.exec_driver_sql(
            "SELECT discriminant FROM discriminants WHERE class_number = 7"
        )
        assert by_hand.all() == [(7,)]
        assert search.Matches(connection, Filter(1, class_number=2**63 + 1)).count(connection) == 1


def test_a_row_is_only_replaced_by_a_better_one(database):
    row = discriminant_row(kind(-20), "first")
    assert save(database, row | {"invariants": None}) == save(database, row) == 1
    with database.transaction() as connection:
        for _ in range(2):
            results.save_classes(connection, row["key"], 1, class_rows(kind(-20), row))
    assert save(database, row | {"requested_by": "late"}, row | {"algorithm_version": 0}) == 0
    assert (
        rows_in(database, discriminants)[0]["requested_by"],
        len(rows_in(database, classes)),
    ) == ("first", 2)
    assert save(database, row | {"algorithm_version": 2}) == 1
    assert (rows_in(database, discriminants)[0]["classes_listed"], rows_in(database, classes)) == (
        False,
        [],
    )


def test_classes_are_stored_whole_or_not_at_all(database):
    row = discriminant_row(kind(-20), None)
    save(database, row)
    listed = class_rows(kind(-20), row)
    with pytest.raises(sa.exc.IntegrityError), database.transaction() as connection:
        results.save_classes(connection, row["key"], 1, [*listed, listed[0]])
    assert (rows_in(database, discriminants)[0]["classes_listed"], rows_in(database, classes)) == (
        False,
        [],
    )


def test_counts_from_the_tallies_match_the_rows_through_every_change(database):
    generator, model = random.Random(1), discriminant_row(kind(-20), None)
    points = [
        *generator.sample(range(-45_000, 45_000), 600),
        -10_000,
        -9_999,
        9_999,
        10_000,
        0,
        10**30,
    ]
    save(
        database,
        *(model | {"key": key_of(n), "discriminant": n, "fundamental": n % 3 == 0} for n in points),
    )
    with database.transaction() as connection:
        connection.execute(discriminants.delete().where(discriminants.c.key < key_of(-40_000)))
        older = discriminants.update().where(discriminants.c.key > key_of(40_000))
        connection.execute(older.values(algorithm_version=0))
        for _ in range(200):
            first, last = (generator.choice([None, *points[-6:], *points[:6]]) for _ in range(2))
            wanted = Filter(1, first, last, fundamental=generator.choice((None, True)))
            assert search.count(connection, wanted) == len(
                search.Matches(connection, wanted).page(connection, None, 1000)
            )
    assert tallies.are_right(database)
