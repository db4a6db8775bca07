"""Taking away what a terminal shows round a printed answer. Every line keeps its number."""

import re

from service.notation.files.appearance import mentions_a_form
from service.notation.files.reading import Doubts
from service.notation.grammar.typography import plain_math

_PROMPT = re.compile(
    r"^(?:\? (?=[A-Za-z\[])|(?:\([0-9:]{5}\) )?gp ?> |sage: "
    r"|\.\.\.\.: |>>> |julia> |In \[[0-9]++\]: ).*",
    re.MULTILINE,
)
_ANSWER = re.compile(r"^(?:%[0-9]++ =|Out\[[0-9]++\]:) ?", re.MULTILINE)
_HECKE = re.compile(r"Binary quadratic form\n *+over integer ring\n *+with equation ")
# Magma breaks a long integer with a backslash.
_BROKEN_NUMBER = re.compile(r"[0-9](?:\\\n *+[0-9]++)++[^\n]*+")
_COMMENT_IN_A_LIST = re.compile(r"""("(?:[^"\\\n]|\\.)*+")|(?<!\S)(?:#|//|\\\\) [^\n]*+""")
_ANGLE = re.compile(r"(?:\\left|\\right)?\\([lr])angle")
_LATEX_LIST = re.compile(r"\s*+(?:\$|\\\[|\\left|\\\{)")


def without_prompts(text: str, doubts: Doubts) -> str:
    line, counted = 1, 0

    def blank(prompt: re.Match[str]) -> str:
        nonlocal line, counted
        line, counted = line + text.count("\n", counted, prompt.start()), prompt.start()
        if mentions_a_form(prompt[0]):
            doubts.add(line, "this was passed over as a command, though it has numbers or a form.")
        return ""

    if any(mark in text for mark in ("? ", "> ", ": ")):
        text = _PROMPT.sub(blank, text)
    if "%" in text or "Out[" in text:
        text = _ANSWER.sub("", text)
    if "\\\n" in text:
        text = _BROKEN_NUMBER.sub(_mended, text)
    return _HECKE.sub("\n\n", text)


def _mended(number: re.Match[str]) -> str:
    return re.sub(r"\\\n *", "", number[0]) + "\n" * number[0].count("\n")


def as_list(text: str) -> str:
    """The text as the reader of lists needs it: with one kind of line break and no comments."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if any(mark in text for mark in ("# ", "// ", "\\\\ ")):
        text = _COMMENT_IN_A_LIST.sub(lambda found: found[1] or "", text)
    if "\\langle" in text:
        text = _ANGLE.sub(lambda found: "⟨" if found[1] == "l" else "⟩", text)
    return plain_math(text) if _LATEX_LIST.match(text) else text
