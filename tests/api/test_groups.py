"""Labels, elements and the classes of a group."""

import pytest

from tests.support import slow
from tests.support.http import all_pages, ask, ok, refused

LONG_RIVER = 10**18 + 9


def elements(client, d, **body):
    return client.post(f"/v1/discriminants/{d}/elements", json=body)


def test_a_generator_to_its_order_has_the_label_of_the_identity(client):
    for d in slow.discriminants(-40, 260):
        group = ok(client.get(f"/v1/discriminants/{d}/class-group"))
        assert group["identity_label"] == ".".join(map(str, (d, *slow.principal(d))))
        for order, generator in zip(group["invariants"], group["generators"], strict=True):
            labels = [ask(client, "power", form=generator, exponent=n)["label"] for n in (1, order)]
            assert labels[0] != labels[1] == group["identity_label"]
            square = ask(client, "compose", forms=[generator, generator])
            assert square["label"].split(".")[1:] == [
                *map(str, slow.canonical(tuple(square["form"])))
            ]


def test_the_label_of_a_long_river_must_be_asked_for(client):
    form = ok(client.get(f"/v1/discriminants/{LONG_RIVER}/prime-forms/2"))["form"]
    group = f"/v1/discriminants/{LONG_RIVER}/class-group"
    order = ok(client.get(group))["order"]
    plain = ask(client, "power", form=form, exponent=order)
    assert (plain["label"], ok(client.get(group))["identity_label"]) == (None, None)
    assert "label set to true" in plain["label_omitted"]
    labelled = ask(client, "power", form=form, exponent=order, label=True)
    assert labelled["label"] == ok(client.get(f"{group}?label=true"))["identity_label"] is not None
    assert labelled["form"] == plain["form"]


def test_a_label_past_the_limits_leaves_the_product(client):
    form = [3, 1, -(10**80) - 7]
    answer = ask(client, "power", form=form, exponent=2, label=True)
    assert (answer["label"], "TOPOGRAPH_" in answer["label_omitted"]) == (None, True)


@pytest.mark.parametrize("d", [-3299, -108 * 25, 229 * 9, 1365, 24**2, 1, 0, -3])
def test_classes_and_elements_agree_with_logarithms_and_genera(client, d):
    classes = all_pages(client, f"/v1/discriminants/{d}/classes?group=true&limit=10")
    by_form = ok(elements(client, d, forms=[item["form"] for item in classes]))
    shifted = [
        [n - 3 * m for n, m in zip(item["exponents"], by_form["invariants"], strict=True)]
        for item in classes
    ]
    assert ok(elements(client, d, exponents=shifted)) == by_form
    for item, element in zip(classes, by_form["items"], strict=True):
        logarithm = ask(client, "logarithm", form=item["form"])
        assert element == {name: item[name] for name in ("exponents", "form", "order", "label")}
        assert (item["exponents"], item["order"]) == (logarithm["exponents"], logarithm["order"])
        assert item["genus"] == (ask(client, "genus", form=item["form"])["characters"] if d else {})


def test_only_primitive_classes_are_in_the_group(client):
    items = all_pages(client, "/v1/discriminants/-108/classes?group=true&include=all")
    assert ["order" in item for item in items] == [item["content"] == 1 for item in items]
    assert "order" not in all_pages(client, "/v1/discriminants/-108/classes")[0]


@pytest.mark.parametrize(
    ("body", "code", "naming"),
    [
        ({}, "invalid_input", "either"),
        ({"exponents": [[1, 0]], "forms": []}, "invalid_input", "either"),
        ({"exponents": [1, 0]}, "invalid_input", "Item 1: Give a list of 2"),
        ({"exponents": [[1, 0], [1]]}, "invalid_input", "Item 2"),
        ({"exponents": [[1, 0.5]]}, "invalid_input", "not an integer"),
        ({"forms": [[3, 1, 275], [1, 0, 5]]}, "invalid_input", "Item 2 has the discriminant -20"),
        ({"forms": [[-3, 1, -275]]}, "not_applicable", "Negate"),
    ],
)
def test_what_is_no_element_is_named(client, body, code, naming):
    refused(elements(client, -3299, **body), 422, code, naming)
