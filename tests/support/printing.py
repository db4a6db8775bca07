"""Random lists of forms, printed in each notation and then wrapped and decorated."""

import json
import re

PAIRS = ("xy", "xy", "xy", "uv", "mn", "yz", ("x1", "x2"), ("x_1", "x_2"), "st")
WORDS = ("Gauß", "first", "ab", "no", "q1", "plain one", "NA", "(old)", "2nd", "x", "f(x)", "a-b")
TITLES = ("Forms", "My forms, 2026", "# made on 2026-12-20", "Reduced forms of D = -23", "")


def random_forms(rng):
    def number():
        size = rng.choice((1, 1, 2, 9, 9, 500, 10**6, 10**25))
        return rng.randint(-size, size)

    forms = ((number(), number(), number()) for _ in range(99))
    return [form for form in forms if any(form)][: rng.randint(1, 6)]


def polynomial(form, style, pair):
    (u, v), (times, square, gap) = pair, style
    monomials = (f"{u}{square}", f"{u}{times}{v}", f"{v}{square}")
    terms = [
        ("-" if n < 0 else "+", monomial if abs(n) == 1 else f"{abs(n)}{times}{monomial}")
        for n, monomial in zip(form, monomials, strict=True)
        if n
    ]
    rest = "".join(f"{gap}{sign}{gap}{term}" for sign, term in terms[1:])
    return terms[0][0].strip("+") + terms[0][1] + rest


def _speller(rng, forms):
    comma = rng.choice((",", ", "))
    if rng.random() < 0.55:
        template = rng.choice(
            ("[%s]", "(%s)", "<%s>", "Qfb(%s)", "BinaryQF([%s])", "Q![%s]", r"\langle %s \rangle")
        )
        return lambda form: template % comma.join(map(str, form))
    style = rng.choice(
        (("*", "^2", " "), ("*", "^2", ""), ("", "^2", " "), ("*", "**2", " "), (" ", "^{2}", " "))
    )
    # A list in which no form shows both variables does not say which they are.
    shows_both = any(b or (a and c) for a, b, c in forms)
    pair = rng.choice(PAIRS) if shows_both else "xy"
    prefix = rng.choice(("", "", "", "Class of ", "Binary quadratic form over ZZ: "))
    return lambda form: prefix + polynomial(form, style, pair)


def printed_list(rng, forms):
    spell = _speller(rng, forms)
    template = rng.choice(
        (
            "[%s]",
            "[%s]",
            "[ %s ]",
            "[\n  %s\n]",
            "%%3 = [%s]~",
            "L := [%s];",
            "List([%s])",
            "{@ %s @}",
        )
    )
    return template % rng.choice((", ", ",", ",\n ")).join(map(spell, forms))


def matrix(rng, forms):
    inner, outer, template = rng.choice(
        (
            (", ", "; ", "[%s]"),
            (",", ";\n", "[%s]"),
            (" ", "]\n [", "[[%s]]"),
            (" ", "]\n[", "[%s]"),
        )
    )
    return template % outer.join(inner.join(map(str, form)) for form in forms)


def lines(rng, forms):
    return "\n".join(map(_speller(rng, forms), forms))


def json_lines(rng, forms):
    objects = [dict(zip("abc", form, strict=True)) | {"name": rng.choice(WORDS)} for form in forms]
    if rng.random() < 0.5:
        return json.dumps(objects, indent=rng.choice((None, 2)), sort_keys=True)
    return "\n".join(map(json.dumps, objects))


def table(rng, forms):
    columns = {name: [str(form[k]) for form in forms] for k, name in enumerate("abc")}
    has_header = rng.random() < 0.7
    if rng.random() < 0.25:
        columns = {"form": list(map(_speller(rng, forms), forms))}
    elif has_header and all(a for a, _, _ in forms) and rng.random() < 0.2:
        del columns["c"]
        columns["D"] = [str(b * b - 4 * a * c) for a, b, c in forms]
    order = list(columns)
    extras = {
        "name": [rng.choice(WORDS) for _ in forms],
        "n": [str(k) for k in range(1, len(forms) + 1)],
        "D": [str(b * b - 4 * a * c) for a, b, c in forms],
    }
    for name in [name for name in extras if rng.random() < 0.3 and name not in columns]:
        columns[name] = extras[name]
        order.insert(rng.choice((0, len(order))), name)
    if has_header:
        rng.shuffle(order)
    naming = rng.choice(("%s", "%s", "coef_%s", "$%s$")) if "c" in order else "%s"
    rows = [[naming % name if name in "abc" else name for name in order]] * has_header
    rows += zip(*(columns[name] for name in order), strict=True)
    mark = rng.choice((",", ",", ";", "\t", " ", "   ", " | ", " & "))
    if mark == " & ":
        body = "".join(f"{mark.join(row)} \\\\\n" for row in rows)
        return f"\\begin{{tabular}}{{{'r' * len(order)}}}\n\\hline\n{body}\\end{{tabular}}"
    if mark == " | ":
        texts = [f"| {mark.join(row)} |" for row in rows]
        return "\n".join(
            [*texts[:has_header], *["|---" * len(order) + "|"] * has_header, *texts[has_header:]]
        )
    quotes = rng.random() < 0.8
    return "\n".join(
        mark.join(f'"{cell}"' if quotes and mark[0] in cell else cell for cell in row)
        for row in rows
    )


NOTATIONS = (printed_list, matrix, lines, json_lines, table)


def wrapped(rng, text):
    """Broken at spaces, as a mail program or a printer does."""
    return re.sub(" ", lambda _: rng.choice(("\n", "\n    ")) if rng.random() < 0.12 else " ", text)


def decorated(rng, text):
    if rng.random() < 0.3:
        text = f"{rng.choice(TITLES)}\n{text}"
    if rng.random() < 0.15:
        text = f"```\n{text}\n```"
    text += rng.choice(("", "\n", "\n\n", "\n# end\n"))
    return text.replace("\n", rng.choice(("\n", "\n", "\r\n"))).replace("-", rng.choice("---−"))


def random_file(rng):
    """(forms, text, whether it was wrapped)."""
    forms, notation = random_forms(rng), rng.choice(NOTATIONS)
    text = notation(rng, forms)
    broken = wrapped(rng, text) if rng.random() < 0.35 and notation is not table else text
    return forms, decorated(rng, broken), broken != text
