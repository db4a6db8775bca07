"""LaTeX, Unicode and other systems' decorations, turned into the grammar's plain signs."""

import re
import unicodedata

_SIGNS = str.maketrans("−–‒﹣－０１２３４５６７８９，", "-----0123456789,")
_OPERATORS = str.maketrans("·⋅×∗＋\u2329\u3008\u232a\u3009", "****+⟨⟨⟩⟩")
_SUPERSCRIPT, _SUBSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴-⁹]++"), re.compile("[₀-₉]++")
_MATH_LETTER = re.compile("[\U0001d400-\U0001d7cb]")
_MATH_MODE = re.compile(r"\$\$?([^$]*+)\$\$?|\\\((.*)\\\)|\\\[(.*)\\\]", re.DOTALL)
# Without this, 1\,000\,000 would become the three numbers of a form.
_THIN_THOUSANDS = re.compile(r"(?<=[0-9])(?:\\,|\{,\})(?=[0-9]{3}(?![0-9]))")
_FONT = re.compile(r"\\(?:math(?:rm|bf|it)|text(?:rm|bf|it|tt)?|operatorname|num)\{([^{}]*+)\}")
_COMMAND = re.compile(r"\\([A-Za-z]++|[,;:! {}])")
_GREEK_NAMES = (
    "alpha beta gamma delta zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega"
)
_COMMANDS = {
    **dict(zip(_GREEK_NAMES.split(), "αβγδζηθκλμνξρστφχψω", strict=True)),
    **dict.fromkeys(("left", "right", "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "!"), ""),
    **dict.fromkeys((",", ";", ":", " ", "quad", "qquad", "displaystyle"), " "),
    "cdot": "*",
    "times": "*",
    "langle": "⟨",
    "rangle": "⟩",
    "lbrack": "[",
    "rbrack": "]",
    "{": "{",
    "}": "}",
    "Delta": "Δ",
    "coloneqq": "=",
}
_TYPED_INTEGER = re.compile(r"\b(?:(?:np|numpy)\.u?int[0-9]{1,2}|mpz|Integer|ZZ)\((-?[0-9]++)\)")


def plain_signs(text: str) -> str:
    """With ASCII for the minus signs and digits that word processors and keyboards give."""
    return text if text.isascii() else text.translate(_SIGNS)


def plain_math(text: str) -> str:
    r"""
    >>> plain_math(r"$\langle 2\cdot 3, −10², x₁ \rangle$")
    '⟨ 2* 3, -10^(2), x_1 ⟩'
    """
    text = text.strip()
    if not text.isascii():
        text = _SUPERSCRIPT.sub(lambda found: f"^({_compatible(found)})", text)
        text = _SUBSCRIPT.sub(lambda found: f"_{_compatible(found)}", text)
        text = _MATH_LETTER.sub(_compatible, text).translate(_SIGNS).translate(_OPERATORS)
    if text.startswith(("$", "\\")) and (math := _MATH_MODE.fullmatch(text)):
        text = math[math.lastindex or 1]
    if "\\" in text or "{,}" in text:
        text = _FONT.sub(r"\1", _THIN_THOUSANDS.sub("", text))
        text = _COMMAND.sub(lambda found: _COMMANDS.get(found[1], found[0]), text)
    if "(" in text:
        text = _TYPED_INTEGER.sub(r"\1", text)
    return text.strip()


def _compatible(found: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", found[0])
