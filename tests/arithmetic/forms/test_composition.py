from itertools import product

from service.arithmetic.forms import Form
from tests.support import slow
from tests.support.mathematics import kind


def test_composition_is_dirichlets_and_obeys_the_group_laws():
    for d in slow.discriminants(-300, 400):
        group, classes = kind(d).group(), [Form(*q) for q in slow.primitive_classes(d)][:6]
        elements = [group.element(Form(*slow.act(q, ((2, 1), (5, 3))))) for q in classes]
        for x, y in product(elements, repeat=2):
            xy = group.multiply(x, y)
            assert slow.canonical(xy) == slow.compose(slow.canonical(x), slow.canonical(y))
            left = group.multiply(xy, elements[-1])
            right = group.multiply(x, group.multiply(elements[-1], y))
            assert slow.canonical(left) == slow.canonical(right)
        for x in elements:
            assert group.is_identity(group.multiply(x, group.inverse(x)))
            assert group.is_identity(x) == (slow.canonical(x) == slow.principal(d))
