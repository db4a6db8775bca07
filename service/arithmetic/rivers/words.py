"""Rivers as necklaces and words in L and R, and the two bijections with primitive classes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import Path, simplified, turns, turns_matrix
from service.arithmetic.reduction.euclid import rational_terms
from service.errors import InvalidInput

_RUN = re.compile("L+|R+")


class River(NamedTuple):
    periodic: bool
    runs: Path

    def length(self) -> int:
        """The number of letters."""
        return sum(count for _, count in self.runs)

    def word(self) -> str:
        return "".join(letter * int(count) for letter, count in self.runs)


def necklace(runs: Sequence[int]) -> River:
    """Theorem 8.11: a period, given as runs of L and R in turn, from its least rotation.

    >>> necklace([1, 1, 2, 1]).word()
    'LLRLR'
    """
    start = least_rotation(runs)
    return River(True, list(turns([*runs[start:], *runs[:start]])))


def least_rotation(runs: Sequence[int]) -> int:
    """The run at which the least rotation starts, in linear time by Shiloach's method."""
    # A longer run of L comes earlier in the order, and so does a shorter run of R.
    keys = [(-left, right) for left, right in zip(runs[::2], runs[1::2], strict=True)]
    size = len(keys)
    best, rival, matched = 0, 1, 0
    while rival < size and matched < size:
        ours, theirs = keys[(best + matched) % size], keys[(rival + matched) % size]
        if ours == theirs:
            matched += 1
            continue
        if ours < theirs:
            rival += matched + 1
        else:
            best = max(best + matched + 1, rival)
            rival = best + 1
        matched = 0
    return 2 * best


def word_between_lakes(m: int, r: int) -> River | None:
    """Theorem 8.15: the river of [0, m, r] with 0 < r ≤ m; None where the lakes are adjacent.

    >>> word_between_lakes(18, 7).word()
    'LRLRR'
    """
    if r == m:
        return None
    terms = rational_terms(m, r)
    terms[0] -= 1
    terms[-1] -= 1
    return River(False, simplified(turns(terms)))


def _terms(word: str) -> list[int]:
    """The run lengths of a word, counted from a run of L that may be empty."""
    return [0] * word.startswith("R") + [len(run) for run in _RUN.findall(word)]


def form_of_word(word: str) -> Form:
    """Theorem 8.15, backwards: the reduced primitive form of square D with this river.

    >>> form_of_word("LRLRR")
    Form(a=0, b=18, c=7)
    """
    matrix = turns_matrix(_terms(f"L{word}"))
    m, r = matrix.apply(1, 1)
    return Form(0, m, r)


def form_of_necklace(word: str) -> Form:
    """Theorem 8.11, backwards: a simple primitive form with this word as its shortest period.

    The word's matrix is the form's automorph, which gives the form (Corollary 8.7).

    >>> form_of_necklace("LR")
    Form(a=1, b=-1, c=-1)
    """
    if "L" not in word or "R" not in word:
        raise InvalidInput(
            "A periodic river needs at least one L and one R. "
            "For a river between two lakes, send periodic: false."
        )
    unit = (word + word).index(word, 1)
    if unit < len(word):
        shown = word[:unit] if unit <= 40 else f"its first {unit} letters"
        raise InvalidInput(
            f"This necklace repeats {shown} {len(word) // unit} times, and no river has a "
            "repeating period. Send one copy."
        )
    alpha, beta, gamma, delta = turns_matrix(_terms(word))
    return Form(gamma, delta - alpha, -beta).primitive_part()
