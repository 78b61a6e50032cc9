"""A batch's likely definitions, as the table `defining`."""

from collections.abc import Iterator
from typing import Any

import pyarrow

from lexkin_semantics.definitions.candidates import DefiningText, candidates
from lexkin_semantics.definitions.cues import Cues
from lexkin_semantics.definitions.weights import SENTENCE, weights_of
from lexkin_semantics.terms.candidates import Chunks, Span
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.mentions import PLACE, Mentions
from lexkin_semantics.terms.units import Units

# `x` is the term's key. `y` is that of the class's phrase and `y_head` that of its head, or empty.
# `odds` are the sentence's log-odds of defining the term. A headword has the `x_size` 0.
# `is_entry` says that the term heads an item of a list.
DEFINING = pyarrow.schema(
    dict.fromkeys(("x", "y", "y_head", "way"), pyarrow.string())
    | {"odds": pyarrow.float32(), "is_entry": pyarrow.bool_(), **PLACE}
    | dict.fromkeys(("x_at", "x_size", "y_at", "y_size"), pyarrow.int32())
)
MIN_ODDS = -3.0  # below these, nothing that the corpus knows would make it a definition
SURE_ODDS = 0.0  # from these, a term that stands out becomes a mention


def defining(chunks: Chunks, language: Language, mentions: Mentions) -> Any:
    weights, rows = weights_of(language, SENTENCE), []
    for row, cues, new_term in described(chunks, language, mentions):
        odds = sum(weights.get(cue, 0.0) for cue in cues)
        if odds >= MIN_ODDS:
            rows.append(row | {"odds": odds})
        if odds >= SURE_ODDS and new_term:
            mentions.add(new_term)
    return pyarrow.Table.from_pylist(rows, DEFINING)


def described(
    chunks: Chunks, language: Language, mentions: Mentions
) -> Iterator[tuple[dict[str, Any], list[str], Span | None]]:
    """Each candidate's row without its odds, its cues, and its term if that stands out."""
    units, cues, no_kinds = chunks.units, Cues(chunks.units, language), language.words("no kind")
    for candidate in candidates(chunks, mentions.loose_spans, language):
        term, text, genus = candidate.term, candidate.text, candidate.genus
        start = units.start[text.start]
        place = mentions.place(text.start)._replace(
            start=start, length=units.end[text.stop - 1] - start
        )
        row = {"y": "", "y_head": "", "way": candidate.uses[0].way.name, **place._asdict()}
        row["is_entry"] = term.is_entry
        row["y_at"], row["y_size"] = _extent(units, genus, text)
        if genus and (genus.first < genus.last or units.base[genus.head] not in no_kinds):
            row["y"] = units.key(*genus)
            if units.base[genus.head] not in no_kinds:
                row["y_head"] = units.key(genus.head, genus.head, genus.head)
        found = cues.of(candidate)
        for span in (term.span, *candidate.other_names):
            (at, size), is_first = _extent(units, span, text), span is term.span
            yield (
                row | {"x": units.key(*span), "x_at": at, "x_size": size},
                found if is_first else [*found, "is the other name"],
                span if is_first and _stands_out(units, candidate) else None,
            )


def _stands_out(units: Units, candidate: DefiningText) -> bool:
    """Whether the term is set off, or opens its sentence as `Barriers to entry are` does."""
    (first, last, _), opening = candidate.term.span, candidate.text.start
    tags = units.upos[first:last]
    return candidate.term.is_set_off or (first == opening and "ADP" in tags and "CCONJ" not in tags)


def _extent(units: Units, span: Span | None, text: range) -> tuple[int, int]:
    """Where a span starts in the definition, and its length, which is 0 if it is not there."""
    if span is None or span.first not in text:
        return 0, 0
    start = units.start[span.first]
    return start - units.start[text.start], units.bare_end[span.last] - start
