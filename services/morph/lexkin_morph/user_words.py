"""Inflect the words that a user lists in `--lexicon` and `--only-lemmas`."""

import re

from lexkin_morph.generator import Generator
from lexkin_shared.linguistics.plain_forms import plain, shared_prefix


def lexicon_rows(form: str, upos: str, lemma: str, generator: Generator) -> list[list[str]]:
    """A row of a form, its lemma and its tag for each inflection of one entry."""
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


def all_forms(lemma: str, upos: str | None, generator: Generator) -> set[str]:
    """A lemma's forms in lower case. An unknown one is inflected as a noun and as a verb."""
    found = generator.generate(lemma, upos) or generator.generate(lemma.lower(), upos)
    if not found and not upos:
        found = [f for part in ("NOUN", "VERB") for f in generator.generate(lemma.lower(), part)]
    return {plain(lemma).lower(), *(inflection.form.lower() for inflection in found)}
