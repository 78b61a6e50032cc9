"""Tell the names, the code and the words of the page's furniture from the terms."""

import re
from enum import StrEnum

import numpy as np

from lexkin_semantics.terms.gathering import Candidate
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.usage import Usage
from lexkin_shared.linguistics.plain_forms import is_acronym
from lexkin_shared.payloads.marks import Mark

NAMES = "names.tsv"
MOSTLY, OFTEN = 0.5, 0.2  # shares of an entry's occurrences
MIN_REPEATS = 4  # of a heading or a numbered label, for it to be the page's own
_CODE = re.compile(r"[_=<>{}\[\]\\|*$@`]|\w\(|::|^[-./]|[a-z]{2}\.[a-z]{2}|^[a-z]{3,}[A-Z][a-z]")
# Short signs with a Greek letter or an operator among them, such as `cos φ`.
_FORMULA = re.compile(r"(?=.*(?<![α-ω])[α-ω∀-⋿](?![α-ω]))(?!.*(?:-|[^\W\d]{4}|[A-Z]{2}))")


class Category(StrEnum):
    TERM = "term"
    NAME = "name"  # of one person, place or thing
    CODE = "code"
    FURNITURE = "furniture"  # `Figure`, `this chapter`, a heading on every page


def categories(found: list[Candidate], usage: Usage, language: Language) -> list[Category]:
    names = {name for (name,) in language.rows(NAMES, 1)}
    always, often = language.words("furniture"), language.words("often furniture")
    has_capitals = "NOUN" in language.orthography.capitalised
    numbered = always | often
    counts = np.array([candidate.count for candidate in found])
    roles = usage.roles | {"heading": np.maximum(usage.roles["heading"], usage.marks[Mark.HEADING])}
    as_code, as_term = usage.marks[Mark.CODE].tolist(), usage.marks[Mark.TERM].tolist()
    headings = roles["heading"].tolist()

    def shares(*among: str) -> list[float]:
        return list((np.sum([roles[name] for name in among], axis=0) / counts).tolist())

    in_code, as_heading, determined = shares("in_code"), shares("heading"), shares("determined")
    as_label, as_common = shares("numbered", "heading", "pointed"), shares("determined", "plural")

    def category(at: int, candidate: Candidate) -> Category:
        term, text = candidate.term, candidate.text.lower()
        # A word of code in the text's own words, as `date` may be, must be marked most times.
        is_marked_code = as_code[at] >= (OFTEN if term.isupper() else MOSTLY) * candidate.count
        is_marked_code = is_marked_code and not candidate.is_short
        if (
            _CODE.search(term)
            or (not term.isascii() and _FORMULA.match(term))
            or (language.morphology and len(term) == 1)  # a variable, or an item's letter
            or is_marked_code
            or in_code[at] > MOSTLY
        ):
            return Category.CODE
        first, _, number = text.partition(" ")
        has_acronym = not term.islower() and any(map(is_acronym, term.replace("-", " ").split(" ")))
        is_label = term[:1].isupper() and not has_acronym and not as_term[at]
        # A heading on every page is boilerplate, so only its marks are counted in full.
        pages = candidate.pieces + max(headings[at] - candidate.count, 0)
        if (
            (first in numbered and number.isdigit())
            or (text in always and not has_acronym)
            or (text in often and as_label[at] >= OFTEN)
            or (is_label and pages >= MIN_REPEATS and as_heading[at] > 1 - OFTEN)
        ):
            return Category.FURNITURE
        words = term.split()
        if language.morphology:
            is_name = _is_name(candidate, names, as_common[at], has_capitals)
            return Category.NAME if is_name and not has_acronym else Category.TERM
        if not words[-1].istitle() or candidate.upos not in ("NOUN", "PROPN"):
            return Category.TERM
        is_person = is_label and words[-1] in names and determined[at] < MOSTLY
        is_bare = candidate.upos == "PROPN" and as_common[at] < OFTEN
        if term in names or is_person or (is_bare and is_label and not candidate.is_long):
            return Category.NAME
        return Category.TERM

    return [category(at, candidate) for at, candidate in enumerate(found)]


def _is_name(candidate: Candidate, names: set[str], determined: float, has_capitals: bool) -> bool:
    """In a language that inflects, a name often has an article, and a capital may say nothing."""
    term, words = candidate.term, candidate.term.split()
    if candidate.kind != "NOUN" or not term[0].isupper():
        return False
    is_proper = candidate.upos == "PROPN"
    if term in names:
        return is_proper or not has_capitals or determined < OFTEN
    if len(words) == 2 and words[1] in names and determined < OFTEN:
        return True
    return is_proper and not candidate.is_long and determined < (OFTEN if has_capitals else 1)
