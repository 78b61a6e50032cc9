"""The templates, and the links and drawings that they use. Everything is escaped by default."""

from collections.abc import Sequence
from contextvars import ContextVar
from typing import Any
from urllib.parse import quote, urlencode

from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from lexkin.drawing.svg import is_right_to_left
from lexkin.drawing.trees import Link, tree_svg
from lexkin.explorer.asked import asked
from lexkin.explorer.figures.lattice import lattice_svg
from lexkin.explorer.figures.plots import map_svg, rounds_svg
from lexkin.explorer.figures.trend import trend_svg
from lexkin.inprocess.inspection import Doubt, tree_count
from lexkin.inprocess.sentences import Sentence
from lexkin.vocabularies.tables.languages import language_name
from lexkin_semantics.concepts.tree import tree
from lexkin_semantics.counting.results import Trend
from lexkin_semantics.results import GENDER_MARKS, Collocate, Word, times
from lexkin_semantics.search.query import quoted
from lexkin_shared.linguistics.tags import UPOS
from lexkin_shared.settings.languages import ENGLISH, OTHER, UNDETERMINED, primary

# A user's own term may have any part of speech.
PARTS = {upos: upos for upos in UPOS} | {
    "NOUN": "noun",
    "PROPN": "name",
    "VERB": "verb",
    "ADJ": "adjective",
    "ADV": "adverb",
}
RELATIONS = {
    "abbreviation": "Abbreviations and long forms",
    "variant": "Variants",
    "synonym": "Synonyms",
    "opposite": "Opposites",
    "broader": "Broader terms",
    "narrower": "Narrower terms",
    "alike": "Alike",
}
MIN_DRAWN_RIVAL = 0.05
NOTICES = ContextVar[Sequence[str]]("notices")  # of the request that is being answered


def url(path: str, word: Any = None, /, **query: Any) -> str:
    """The address of a page. `word` is a string, or anything with a lemma and a UPOS.

    It is in the request's language, unless it is given another.
    """
    query.setdefault("language", asked().chosen)
    if word is not None:
        path += quote(key(word), safe="")
    given = {name: 1 if value is True else value for name, value in query.items() if value}
    return f"{path}?{urlencode(given, doseq=True)}" if given else path


def _lang(language: str | None = None) -> Markup:
    """The attribute for the corpus's text, or for text in this language. The pages are English."""
    tag = language or asked().language
    if tag in ("", ENGLISH):
        return Markup()
    return Markup(' lang="{}"').format("" if tag in (OTHER, UNDETERMINED) else tag)


def _part(tag: str) -> str:
    """The value of `language` that leads to a name in this language."""
    state = asked()
    return primary(tag) if primary(tag) in state.languages and state.languages[1:] else state.chosen


def _language_field() -> Markup:
    """For a form, which drops the query of its address."""
    field = Markup('<input type="hidden" name="language" value="{}">')
    return field.format(asked().chosen) if asked().chosen else Markup()


def _language_name(tag: str) -> str:
    return {"": "All", OTHER: "Other"}.get(tag) or language_name(tag)


def key(word: Any) -> str:
    return word if isinstance(word, str) else f"{word.lemma}|{word.upos}"


def evidence(
    word: Any,
    relation: str | None = None,
    collocate: Any = None,
    page: int = 0,
    where: Sequence[str] = (),
) -> str:
    other = collocate and key(collocate)
    return url("/examples/", word, relation=relation, collocate=other, page=page, where=where)


def _in_window(word: Word, collocate: Collocate, window: int, where: Sequence[str]) -> str:
    """The concordance of two words that are near each other."""
    if " " in word.lemma:
        return evidence(word, collocate.relation, collocate, where=where)
    a, b = (f"[lemma=={quoted(end.lemma)} & upos=={quoted(end.upos)}]" for end in (word, collocate))
    gap = f"[]{{0,{window - 1}}}"
    return url("/concordance", q=f"({a} {gap} {b} | {b} {gap} {a}) within <s/>", where=where)


def _page_url(path: str, page: int, kept: dict[str, Any]) -> str:
    """It names the first page too, since a document opens at another."""
    return url(path, **kept, page=str(page))


def _hits_of(word: Word, query: str | None, where: Sequence[str]) -> str:
    """The concordance of a word, or the sentences of a term, which has no query."""
    return url("/concordance", q=query, where=where) if query else evidence(word, where=where)


def _trend_plot(trend: Trend, query: str | None, height: int) -> Markup:
    return trend_svg(trend, lambda period: _hits_of(trend, query, period.where), height)


def _contested_tree(sentence: Sentence, doubts: list[Doubt], with_corpus: bool) -> Markup:
    """The tree, and under it each likely rival head with its posterior."""
    index = {token.start: token.id - 1 for token in reversed(sentence.tokens)}
    rivals = []
    for doubt in (doubt for doubt in doubts if doubt.start in index):
        at, shares = index[doubt.start], dict.fromkeys((arc.head_start for arc in doubt.arcs), 0.0)
        for arc in doubt.arcs:
            shares[arc.head_start] += arc.posterior if with_corpus else arc.posterior_without_corpus
        head = sentence.tokens[at].head
        taken = {sentence.tokens[head - 1].start if head else None, doubt.start}
        rivals += [
            Link(index[start], at, f"{share:.0%}", "arc rival")
            for start, share in shares.items()
            if start is not None
            and start in index
            and start not in taken
            and share >= MIN_DRAWN_RIVAL
        ]
    return tree_svg(
        sentence.tokens, [index[d.start] for d in doubts if d.changed and d.start in index], rivals
    )


_environment = Environment(
    loader=PackageLoader("lexkin.explorer"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_environment.filters["n"] = lambda number: (
    f"{number:,.0f}" if number >= 0.95 or not number else f"{number:.1f}"
)
_environment.filters["truncate_start"] = lambda text, most=300: (
    text if len(text) <= most else "…" + text[1 - most :]
)
_environment.filters["sentence_case"] = lambda text: text[:1].upper() + text[1:]
_environment.filters["times"] = times
_environment.filters["direction"] = lambda text: "rtl" if is_right_to_left(text) else "ltr"
_environment.filters["pair"] = lambda figures, name: (figures["round"], figures[name])
_environment.globals.update(
    url=url,
    key=key,
    request=asked,
    lang=_lang,
    part_for=_part,
    language_field=_language_field,
    language_name=_language_name,
    has_translations=lambda: asked().has_translations,
    GENDERS=GENDER_MARKS,
    evidence=evidence,
    PARTS=PARTS,
    RELATIONS=RELATIONS,
    concept_tree=tree,
    tree_svg=tree_svg,
    contested_tree=_contested_tree,
    lattice_svg=lattice_svg,
    rounds_svg=rounds_svg,
    map_svg=map_svg,
    tree_count=tree_count,
    in_window=_in_window,
    trend_plot=_trend_plot,
    hits_of=_hits_of,
    page_url=_page_url,
)


def load_templates() -> None:
    for name in _environment.list_templates():
        _environment.get_template(name)


def render(template: str, status_code: int = 200, **values: Any) -> HTMLResponse:
    page = _environment.get_template(f"{template}.html").render(values, notices=NOTICES.get(()))
    return HTMLResponse(page, status_code)
