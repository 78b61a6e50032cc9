"""A user's lists of words: `--lexicon`, `--only-lemmas` and `--candidates`."""

import re
from dataclasses import replace
from pathlib import Path

from lexkin.reading.decoding import Text
from lexkin.reading.records import ReadOptions, Unreadable
from lexkin.reading.streams import Budget, Stream
from lexkin_morph.generator import Generator
from lexkin_shared.errors import InputError
from lexkin_shared.model import Model
from lexkin_shared.spelling import plain, shared_prefix
from lexkin_shared.submission import Request
from lexkin_shared.tags import UPOS
from lexkin_shared.user_words import MAX_TERM


def read_rows(path: Path) -> list[tuple[int, list[str]]]:
    """The numbered lines of a list in any encoding, split at tabs, without blanks and comments."""
    with path.open("rb") as file:
        try:
            lines = (
                Text(Stream(file, Budget(), False), str(path), ReadOptions()).whole().splitlines()
            )
        except Unreadable as error:
            raise InputError(f"{path}: {error}") from error
    rows = [[" ".join(cell.split()) for cell in line.split("\t")] for line in lines]
    return [
        (n, row) for n, row in enumerate(rows, 1) if any(row) and not re.match(r"#( |$)", row[0])
    ]


def read_words(path: Path) -> list[str]:
    if words := [row[0] for _, row in read_rows(path) if row[0]]:
        return words
    raise InputError(f"{path} lists no words")


def with_own_words(
    request: Request, model: Model, lexicon: Path | None, only_lemmas: Path | None
) -> Request:
    """The request with the words of `--lexicon` and `--only-lemmas`, as `model` inflects them."""
    return replace(
        request,
        lexicon=read_lexicon(lexicon, model),
        only_forms=_selecting_forms(only_lemmas, model),
    )


def read_lexicon(path: Path | None, model: Model) -> list[list[str]] | None:
    """The file's entries with all their inflected forms, as `UserWords.lexicon` holds them."""
    if path is None:
        return None
    generator, entries = Generator(model), []
    for number, row in read_rows(path):
        if len(row) == 1 and (found := re.fullmatch(rf"(.+?) ?[|,; ] ?({'|'.join(UPOS)})", row[0])):
            row = list(found.groups())
        form, upos, lemma = [*row, "", ""][:3]
        if not 0 < len(form) <= MAX_TERM or any(row[3:]) or upos.upper() not in ("", *UPOS):
            raise InputError(
                f"{path}, line {number}: expected a word of up to {MAX_TERM} characters, then "
                f"after tabs its part of speech ({', '.join(UPOS)}) and its lemma, if you wish"
            )
        entries += _inflected(plain(form), upos.upper(), plain(lemma), generator)
    return entries


def _inflected(form: str, upos: str, lemma: str, generator: Generator) -> list[list[str]]:
    if not upos and (lemma or (" " in form and not form.endswith("."))):
        upos = "NOUN" if form.islower() else "PROPN"
    if not upos:
        return [[form, "", ""]]
    usual = generator.usual_tags(upos)
    if lemma and lemma != form:
        return [[form, lemma, tag] for tag in usual or [""]]
    # A verb takes its endings on its first word (`log in`), and anything else on its last.
    words = re.split(r"([ -])", form)
    at = 0 if upos == "VERB" and " " in form else len(words) - 1
    stem = words[at].lower()
    rows = []
    for found in generator.generate(stem, upos) if stem.isalpha() else []:
        shared = shared_prefix(stem, found.form)
        inflected = [*words[:at], words[at][:shared] + found.form[shared:], *words[at + 1 :]]
        rows.append(["".join(inflected), form, f"{upos}\t{found.xpos}\t{found.feats}"])
    return rows or [[form, form, usual[0] if usual else ""]]


def _selecting_forms(path: Path | None, model: Model) -> list[str] | None:
    """Every form of the listed lemmas, each written as `lemma` or `lemma|UPOS`."""
    if path is None:
        return None
    generator, forms = Generator(model), set()
    for entry in read_words(path):
        lemma, _, upos = (
            entry.rpartition("|") if entry.rpartition("|")[2] in UPOS else (entry, "", "")
        )
        found = generator.generate(lemma, upos or None) or generator.generate(
            lemma.lower(), upos or None
        )
        guessed = (
            []
            if found or upos
            else [f for part in ("NOUN", "VERB") for f in generator.generate(lemma.lower(), part)]
        )
        forms |= {
            plain(lemma).lower(),
            *(inflection.form.lower() for inflection in found + guessed),
        }
    return sorted(forms)
