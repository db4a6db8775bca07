"""Questions about equations, the values of a form, orders and ideals."""

from service.answers import equations as answers
from service.questions import requests
from service.questions.description import Subject, posted

SUBJECT = Subject(
    "equations",
    "Equations, values, orders and ideals.",
    "/v1",
    [
        posted(
            "solve",
            "equations:solve",
            "/equations",
            "Every integer solution of an equation of degree 2",
            requests.Equation,
            answers.Solutions,
            {"equation": "x^2 - 61y^2 = 1", "bound": 10**10},
            arguments=("equation",),
        ),
        posted(
            "change_order",
            "ideals:change_order",
            "/forms/change-order",
            "A class in a larger or a smaller order",
            requests.ChangeOrder,
            answers.ChangedOrder,
            {"form": [2, 1, 3], "discriminant": -207},
        ),
        posted(
            "ideal",
            "ideals:ideal",
            "/forms/ideal",
            "The ideal of a form",
            requests.OneForm,
            answers.IdealOfForm,
            {"form": [2, 2, 3]},
        ),
        posted(
            "ideal_class",
            "ideals:ideal_class",
            "/ideals",
            "The form of an ideal, and a generator if it is principal",
            requests.Ideal,
            answers.Ideal,
            {"discriminant": -20, "generators": [[58, 0], [26, 1]]},
        ),
        posted(
            "values",
            "equations:values",
            "/forms/values",
            "The integers, or the primes, that a form represents up to a bound",
            requests.Values,
            answers.ValuePage,
            {"form": [1, 1, 1], "to": 13},
            query=requests.ValuesPage,
            description="Follow `next` with GET, or POST the same body to it.",
        ),
    ],
)
