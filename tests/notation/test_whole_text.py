"""A reading accounts for the whole text, or the text is refused."""

import random
from pathlib import Path

import pandas
import pytest

from service.errors import InvalidInput, LimitExceeded, Problem
from service.notation.files import read_text, require_within
from service.notation.files.decoding.encodings import decode_text
from service.notation.files.reading import Bounds
from tests.support.printing import random_file

SAMPLES = Path(__file__).parent / "samples"
THREE = [(47, -36, 7), (1, 0, 5), (100000, 3, -2)]
TWO = [(1, 0, 5), (2, 2, 3)]


def read(text):
    return read_text(text, Bounds(100, 100))


def forms(text):
    return [None if isinstance(row.form, Problem) else row.form for row in read(text).rows]


@pytest.mark.parametrize(
    "path",
    sorted(path for path in SAMPLES.glob("*-*") if path.suffix != ".gz")
    + sorted(SAMPLES.glob("sympy*")),
    ids=lambda path: path.name,
)
def test_what_other_programs_print(path):
    expected = [(1, 1, 6), (2, -1, 3), (2, 1, 3)] if "minus-23" in path.name else THREE
    assert forms(decode_text(path.read_bytes())) == expected
    if path.name.startswith(("julia", "octave", "gp")):
        assert read(path.read_text()).warnings == []


@pytest.mark.parametrize(
    "text",
    [
        "[x^2 + 5*y^2,\n 2*x^2 + 2*x*y + 3*y^2]",
        "[x^2 +\n 5*y^2, 2*x^2 + 2*x*y\n + 3*y^2]",
        "[ <1,0,5>, <2,2,3> ]",
        "[\n    <1, 0, 5>,\n    <2, 2, 3>\n]",
        "{@ <1,0,5>, <2,2,3> @}",
        "[1, 0, 5; 2, 2, 3]",
        "[1 0 5; 2 2 3]",
        "Mat([1, 0, 5])\nMat([2, 2, 3])",
        "? v = [Qfb(1,0,5), Qfb(2,2,3)]\n%1 = [Qfb(1, 0, 5), Qfb(2, 2, 3)]\n?",
        "sage: BQFClassGroup(-20).gens()\n[Class of x^2 + 5*y^2, Class of 2*x^2 + 2*x*y + 3*y^2]",
        "forms = [\n  (1, 0, 5),  # principal, like 1,0,1\n  (2, 2, 3),\n]",
        "['x^2 + 5y^2', '2,2,3']",
        "[{'a': 1, 'b': 0, 'c': 5}, {'a': 2, 'b': 2, 'c': 3}]",
        '[["1", "0", "5"], {"gram": [[2, 1], [1, 3]]}]',
        '# mine\n{"forms": [[1, 0, 5],\n [2, 2, 3]]}',
        '{"form": "x^2 + 5y^2"}\n{"form": [2, 2, 3]}\n',
        '{"a": 1, "b": 0, "c": 5}\n{"a": 2, "b": 2, "c": 3, "name": "q"}',
        "[1,\n 0, 5]\n[2, 2,\n 3]",
        "[-20.1.0.5, -20.2.2.3]",
        "2-element Vector{QuadBin{ZZRingElem}}:\n Binary quadratic form over ZZ: x^2 + 5*y^2\n"
        " Binary quadratic form over ZZ: 2*x^2 + 2*x*y + 3*y^2",
        "QuadBin{ZZRingElem}[Binary quadratic form over ZZ: x^2 + 5*y^2, QuadBin(2, 2, 3)]",
        "Binary quadratic form\n  over integer ring\nwith equation x^2 + 5*y^2\n2,2,3",
        "D,a,b\n-20,1,0\n-20,2,2",
        "coef_a,coef_c,coef_b\n1,5,0\n2,3,2",
        "y^2,xy,x^2\n5,0,1\n3,2,2",
        "V1,V2,V3\n1,0,5\n2,2,3",
        "id,V1,V2,V3\n7,1,0,5\n8,2,2,3",
        "c1,c2,c3\n1,0,5\n2,2,3",
        "# c b a\n5 0 1\n3 2 2",
        "c b a\n5,0,1\n3,2,2",
        " a | b | c\n---+---+---\n 1 | 0 | 5\n 2 | 2 | 3",
        "| form |\n|---|\n| $x^2 + 5y^2$ |\n| `[2, 2, 3]` |",
        "$a$ & $b$ & $c$ \\\\ \\hline\n$1$ & $0$ & $5$ \\\\\n2 & 2 & 3 \\\\",
        "q1: [1, 0, 5]\nq2: [2, 2, 3]",
        "ab,[1,0,5]\nmn,[2,2,3]",
        "[1, 0, 2^2 + 1]\n[2, 2, 0x3]",
        "Forms for a class\n1 0 5\n2 2 3",
        "Class number 2\n1 0 5\n2 2 3",
        "[1,0,5], [2,2,3]",
        "1,0,5; 2,2,3",
        "x^2 + 5y^2, 2x^2 + 2xy + 3y^2.",
        "$x^2 + 5y^2$ and $2x^2 + 2xy + 3y^2$",
        r"$Q_1 = x^2 + 5y^2, \quad Q_2 = 2x^2 + 2xy + 3y^2$",
        r"$$x^2 + 5y^2 \qquad \text{and} \qquad 2x^2 + 2xy + 3y^2.$$",
        r"$\{(1,0,5), (2,2,3)\}$",
        "\\begin{align*}\nQ_1 &= x^2 + 5y^2, \\\\\nQ_2 &= 2x^2 + 2xy + 3y^2.\n\\end{align*}",
        "-20: [1,0,5]\n-20: [2,2,3]",
        "D = -20: [1,0,5], [2,2,3]",
        "1: 1 0 5\n2: 2x^2 + 2xy + 3y^2",
        "[[-20, Qfb(1,0,5)], [-20, Qfb(2,2,3)]]",
        "[-20, Qfb(1, 0, 5)]\n[-20, Qfb(2, 2, 3)]",
        "[-20, Qfb(1, 0, 5); -20, Qfb(2, 2, 3)]",
        "[[-20, 2, [Qfb(1,0,5), Qfb(2,2,3)]]]",
        "{-20: [(1, 0, 5), (2, 2, 3)]}",
        'D,forms\n-20,"[[1, 0, 5], [2, 2, 3]]"',
        "In[3]:= forms[-20]\n\nOut[3]= {{1, 0, 5}, {2, 2, 3}}",
        "Out[4]//MatrixForm=\n1   0   5\n\n2   2   3",
        "> M;\n        [1    0    5]\n   M := [           ]\n        [2    2    3]",
        "Matrix(2, 3, [[1, 0, 5], [2, 2, 3]])",
        "Matrix(2,3,{(1, 1) = 1, (1, 3) = 5, (2, 1) = 2, (2, 2) = 2, (2, 3) = 3},datatype =\n"
        "anything,storage = rectangular,order = Fortran_order,shape = [])",
        "octave:2> M\nM =\n\n   1   0   5\n   2   2   3\n",
        "1,000;0,000;5,000\n2,000;2,000;3,000",
        *(f"{names}\n1 0 5\n2 2 3" for names in ("a b", "x y", "m n", "ab", "uv")),
        "### Forms\n1,0,5\n2,2,3 # the other",
    ],
)
def test_every_form_and_no_other(text):
    assert forms(text) == TWO


@pytest.mark.parametrize(
    "text",
    [
        "[1,1,6], [2,±1,3]",
        "[[1,1,6], [2,±1,3]]",
        "[1,1,6]\n[2,±1,3]",
        "-23: (1, 1, 6), (2, ±1, 3).",
        "a,b,c\n1,1,6\n2,±1,3",
        "D,a,b\n-23,1,1\n-23,2,±1",
        "1 1 6\n2 ±1 3",
        'D,h,forms\n-23,3,"[1,1,6], [2,±1,3]"',
        r"$x^2 + xy + 6y^2,\ 2x^2 \pm xy + 3y^2$",
        r"$D$ & reduced forms \\" "\n" r"$-23$ & $[1,1,6]$, $[2,\pm 1,3]$ \\",
        r"$a$ & $b$ & $c$ \\" "\n" r"1 & 1 & 6 \\ 2 & $\pm 1$ & 3 \\",
    ],
)
def test_a_double_sign_stands_for_two_forms(text):
    assert (forms(text), read(text).warnings) == ([(1, 1, 6), (2, 1, 3), (2, -1, 3)], [])


def test_a_label_is_kept_as_a_column():
    reading = read("-23: [2,±1,3]\n-20: [1,0,5]")
    assert (reading.names, [row.others for row in reading.rows]) == (
        ["column_1"],
        [["-23"], ["-23"], ["-20"]],
    )


FRAMES = {
    "named": pandas.DataFrame(TWO, columns=list("abc")),
    "numbered": pandas.DataFrame(TWO),
    "turned": pandas.DataFrame([row[::-1] for row in TWO], columns=list("cba"), index=["p", "q"]),
    "forms": pandas.DataFrame({"D": [-20, -20], "form": TWO}),
    "polynomials": pandas.DataFrame({"form": ["x^2 + 5*y^2", "2*x^2 + 2*x*y + 3*y^2"]}),
    "indexed": pandas.DataFrame(TWO, columns=list("abc")).rename_axis("n"),
}


@pytest.mark.parametrize("name", FRAMES)
@pytest.mark.parametrize("orient", ["columns", "index", "split", "records", "table"])
@pytest.mark.parametrize("indent", [0, 2])
def test_a_frame_in_each_orientation_of_json(name, orient, indent):
    text = FRAMES[name].to_json(orient=orient, indent=indent)
    assert (forms(text), read(text).warnings) == (TWO, [])


def test_other_ways_out_of_a_frame():
    named = FRAMES["named"]
    for text in (
        named.to_json(orient="values"),
        FRAMES["forms"]["form"].to_json(),
        str(named.to_dict("list")),
        FRAMES["indexed"].to_string(),
    ):
        assert forms(text) == TWO, text
    assert read(FRAMES["turned"].to_json()).rows[1].others == ["q"]


@pytest.mark.parametrize("name", FRAMES)
@pytest.mark.parametrize("longtable", [False, True])
def test_a_frame_in_latex(name, longtable):
    text = FRAMES[name].to_latex(longtable=longtable, caption="Forms")
    assert (forms(text), read(text).warnings) == (TWO, [])


def test_sages_list_over_several_lines():
    assert forms("[x^2 + x*y - y^2,\n -x^2 + x*y + y^2]") == [(1, 1, -1), (-1, 1, 1)]
    assert forms("[x^2, 0, -x*y]") == [(1, 0, 0), (0, 0, 0), (0, -1, 0)]


def test_a_long_number_that_magma_broke():
    assert forms("[ <1,0,12\\\n34\\\n56>, <2,2,3> ]") == [(1, 0, 123456), (2, 2, 3)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,47,-36,7\n2,1,0,5", "'1', '47' and '-36', or '47', '-36' and '7'"),
        ('D,h,cyc\n-420,8,"[2, 2, 2]"', "'cyc' holds groups"),
        ("M =\n\n  1.0e+03 *\n\n   1.0000   2.0000   3.0000\n", "common factor 1.0e"),
        (pandas.DataFrame(THREE).to_json(), "rows of this frame or its columns"),
        ('"[1,0,5]","[2,2,3]"', "could be"),
        ("1 234 567;2 345 678;3 456 789", "could be"),
        ("[1,0,5] [2,2,3]", r"'\[1,0,5\]', or '\[2,2,3\]'"),
        ("1,0,5,x^2+y^2", "could be"),
        ("a1,b1,c1,a2,b2,c2\n1,0,5,2,2,3", "a1, b1 and c1, or in a2, b2 and c2"),
        *((f"{names}\n1,0,5", "names say otherwise") for names in ("a,c,D", "D,h,f", "a,b/2,c")),
        *((f"{names}\n1,0,5", "names say otherwise") for names in ("a,h,b", "V3,V2,V1")),
        ("# columns: c, b, a\n5,0,1", "otherwise"),
        ("Columns: c b a\n5,0,1", "lists them otherwise"),
        ("a,b,c\n1,0,5\nc,b,a\n3,2,2", "Line 3: this header"),
        ("1 0 5\n# c b a\n3 2 2", "Line 2: this header"),
        ("a,47,1,2\nb,-36,0,2\nc,7,5,3", "rows or the columns"),
        ("1 x^2 + y^2\n2 x^2 + 5y^2", "number the row or be a coefficient"),
        ("- x^2 + y^2\n- x^2 + 5y^2", "bullet or a minus"),
        *((f"x^2 + x*y{mark}y^2", "Lines 1 to 2 may be one") for mark in ("\n-", " -\n", "\n -\n")),
        ("47*x^2 - 3\n6*x*y + 7*y^2", "Lines 1 to 2 may be one"),
        ("47\n x^2 + y^2", "Lines 1 to 2 may be one"),
        ("1,0,5\n[x^2 +\n y^2\n + xy]", "Lines 2 to 4 may be one"),
        ("[x^2 + y^2,\n x^2 + 5y^2,\n", "Is the list whole"),
        ("[[1, 0, 5],\n ...,\n [2, 2, 3]]", "shortened"),
        ("[27, [9, 3, 3], [Qfb(2, 1, 3)], 1]", "holds '27'"),
        ("[Qfb(1,0,5), Qfb(2,2,3)]\n1,1,6", "Line 2: '1,1,6' stands beside"),
        ("[2, 1; 1, 3]", "gram.*hessian"),
        ("[[2, 1], [1, 3]]", "gram.*hessian"),
        ("[" * 5000, "nested"),
    ],
)
def test_a_doubt_is_refused_and_named(text, words):
    with pytest.raises(InvalidInput, match=words):
        read(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[x^2 + y^2\n -x^2 + y^2]", [None]),
        ("p,1,0,5\n[1,2,3,4]\nx^2,2,2,3", [(1, 0, 5), None, None]),
        ("a,b,c\n3-4,0,5\n(3),0,5\n2^3,0,5", [None] * 3),
        ("1,0,5\n1,0,3-4\n", [(1, 0, 5), None]),
        ("p,1,0,5\nq,2,2,3\nTotal,3,2,8", [*TWO, None]),
        ("about 47,-36,7\n1,0,5", [None, (1, 0, 5)]),
        ("1.000 2.000 3.000\n4.000 5.000 6.000\n1 0 5", [None, None, (1, 0, 5)]),
        ("1.500 0.000 3.000\n1.000 0.000 5.000", [None, (1, 0, 5)]),
        ('D,h,G\n-420,8,"[2, 2, 2]"\n1365,8,"[2, 2, 2]"', [None, None]),
        ("D h G\n1365 8 [2,2,2]", [None]),
        ('-420,8,"[2, 2, 2]"\n1365,8,"[2, 2, 2]"', [None, None]),
        ("-420: [2,2,2]\n-12: [2,2,2]", [None, (2, 2, 2)]),
        ("[[-420, [2, 2, 2]], [-20, [1, 0, 5]]]", [None, (1, 0, 5)]),
        ("1 0 5\na b\n2 2 3", [(1, 0, 5), None, (2, 2, 3)]),
        ("x2 + 5y2\n1,0,5", [None, (1, 0, 5)]),
        ("[1,1,6]\n[±2,±1,3]", [(1, 1, 6), None]),
        (r"$x^2 + y^2 \quad -x^2 + y^2$", [(1, 0, 1), (-1, 0, 1)]),
        (r"\begin{align}q &= x^2 + xy \\ &\quad - y^2\end{align}", [(1, 1, -1)]),
        ("x y\nx^2 + y^2", [(0, 1, 0), (1, 0, 1)]),
        ("1 -1 -355 no", [(1, -1, -355)]),
        ("form\nNA\nuv", [None, (0, 1, 0)]),
        ("a,b,c\n1,0,5,-20\n2,2,3,-20", [None, None]),
        ("a b c\n1 0 5 -20\n2 2 3 -20", [None, None]),
        ("1e+06 0 1\n1.23457e+06 0 1\n1 0 5", [None, None, (1, 0, 5)]),
        ("1E+05,0,1\n1.2E+11,0,1\n1e+15,0,1\n1.000000000000000000e+16,0,1", [None] * 4),
    ],
)
def test_a_part_of_a_form_is_never_taken_for_one(text, expected):
    assert forms(text) == expected


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("a,b,c,D\n1,0,5,-20\n2,2,3,-5", "Line 3: the column D is not"),
        ('{"a": 1, "b": 0, "c": 5, "D": -5}', "Line 1: the discriminant"),
        ("0,1,2\n1,0,5", "Line 1: 0,1,2 was read as a form"),
        ('form,a,b,c\n"[2,2,3]",1,0,5', "not from the column form"),
        ("a b\n1 0 5", "Line 1: this was passed over"),
        ("-23: [1,0,5]", "no number beside the form is its b²"),
        ('D,generator\n-5,"[2,2,3]"', "Line 2: the column D is not"),
        ("[[18446744073709552000, 0, 1], [1, 0, 5]]", "JavaScript"),
        ("18446744073709552000,0,1", "like a float"),
        ("p,q,r\n1,0,5", "by position"),
        ("1e+05,0,5", "exact"),
        ("123456789012345000000,0,5", "15 digits"),
        ("Forms equivalent to [2,2,3]\n1,0,5", "Line 1: this was passed over"),
        ("a b c\n1 1 0 5\n2 2 2 3", "row name"),
        ('a,b,c,note\n1,0,5,"x\n2,2,3,y"', "quoted cell"),
    ],
)
def test_what_looks_doubtful_is_read_with_a_warning(text, warning):
    reading = read(text)
    assert not any(isinstance(row.form, Problem) for row in reading.rows)
    assert any(warning in sentence for sentence in reading.warnings), reading.warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name;c;b;a\nq;5;0;1", "semicolons, with a, b and c in the columns 'a', 'b' and 'c'."),
        ("Title\nq,1,0,5", "columns 2, 3 and 4. Line 1 passed over"),
        ("V1,V2,V3\n1,0,5", "'V1', 'V2' and 'V3'"),
        ("[<1,0,5>, <2,2,3>]", "A list"),
    ],
)
def test_the_reading_is_stated(text, words):
    assert words in read(text).read_as
    assert read(text).warnings == []


@pytest.mark.parametrize(
    "text",
    [
        "1,0,5\n" * 300,
        "[" + "<1,0,5>," * 300 + "]",
        "[" + "1,0,5;" * 300 + "]",
        '{"form": "xy"}\n' * 300,
        "1&0&5\\\\\n" * 300,
        "1," * 200000,
    ],
    ids=lambda text: text[:12],
)
def test_too_many_are_counted_without_parsing(text):
    for count in (require_within, read_text):
        with pytest.raises(LimitExceeded):
            count(text, Bounds(100, 100))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.thorough
def test_a_printed_list_gives_its_own_forms_or_a_refusal(seed):
    rng, whole, read_whole = random.Random(seed), 0, 0
    for _ in range(600):
        expected, text, is_wrapped = random_file(rng)
        try:
            found = forms(text)
        except InvalidInput:
            found = [None]
        if None in found:
            remaining = iter(expected)
            assert all(form in remaining for form in found if form), text
        else:
            assert found == expected, text
        whole += not is_wrapped
        read_whole += not is_wrapped and found == expected
    assert read_whole > 0.8 * whole


@pytest.mark.parametrize(
    "text",
    [
        "(2) x^2+5y^2\n(3) 2x^2+2xy+3y^2",
        "x^2+5y^2   (2)\n2x^2+2xy+3y^2   (3)",
        "-20   x^2+5y^2\n-20   2x^2+2xy+3y^2",
        "#1 [1,0,5]\n#2 [2,2,3]",
        "a=1, c=5, b=0\na=2, c=3, b=2",
        "[array([1, 0, 5]), array([2, 2, 3])]",
        str(pandas.Series(["x^2 + 5*y^2", "2*x^2+2*x*y+3*y^2"]).to_string()),
        str(pandas.DataFrame(TWO)),
        pandas.DataFrame(TWO, columns=[*"abc"]).to_string(show_dimensions=True),
    ],
)
def test_numbers_that_only_count_or_label_the_forms(text):
    assert forms(text) == TWO


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x^2+14y^2, 3x^2+2xy\n+5y^2, 3x^2-2xy+5y^2", "broken over lines"),
        ("\\begin{align}\nP &= 3x^2+2xy\\\\\n &-6y^2\\\\\nQ &= x^2+y^2\n\\end{align}", "broken"),
        ("D h g\n-20 2 2\n-23 3 1", "names say otherwise"),
        (str(pandas.DataFrame(TWO * 50)), "shortened"),
        ("30×3 Matrix{Int64}:\n 1 0 5\n ⋮     \n 2 2 3", "shortened"),
    ],
)
def test_a_list_that_would_gain_or_lose_forms_is_refused(text, words):
    with pytest.raises(InvalidInput, match=words):
        read(text)


@pytest.mark.parametrize("header", ["p x y", "a 2b c"])
def test_three_other_names_above_the_numbers_are_a_doubt(header):
    assert "read as a, b and c" in read(f"{header}\n5 1 2\n13 2 3").warnings[0]


def test_a_typed_double_sign_is_two_forms():
    assert forms("(1,1,6), (2,+-1,3)") == forms("1,1,6\n2,+-1,3") == forms("[1,1,6], [2,±1,3]")
