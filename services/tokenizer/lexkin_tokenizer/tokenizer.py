"""Text to a token chart."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lexkin_shared.arrays.codec import load
from lexkin_shared.arrays.columns import Flags, Floats, Ints, intern, owners
from lexkin_shared.linguistics.plain_forms import clean, plain
from lexkin_shared.payloads.chart import WORD_BREAK, Gap, Texts, TokenChart
from lexkin_shared.payloads.user_words import UserWords
from lexkin_shared.settings.model import Model
from lexkin_shared.treebanks.conllu import ConlluSentence
from lexkin_tokenizer.automata import contexts
from lexkin_tokenizer.automata.alphabet import Kind, Visible, classify, visible
from lexkin_tokenizer.automata.automaton import (
    ABBREVIATION,
    FILE,
    LEARNT,
    LISTED,
    NO_MATCH,
    Automata,
    Automaton,
)
from lexkin_tokenizer.automata.contexts import ContextRules, Findings
from lexkin_tokenizer.automata.implicit import Matches, traverse
from lexkin_tokenizer.automata.layout import rejoined, without_colours
from lexkin_tokenizer.automata.separators import Doubt, Flag, doubts, split_overlong
from lexkin_tokenizer.automata.stretches import distinct_stretches
from lexkin_tokenizer.automata.user_words import (
    AFTER_ABBREVIATION,
    find_terms,
    term_automaton,
    with_terms,
)

MIN_WORD = 3  # letters; nearly every shorter string is both a word and someone's abbreviation
_LETTERS = (Kind.Upper, Kind.Lower, Kind.Caseless, Kind.Unspaced)


@dataclass(frozen=True)
class Tokenizer:
    automata: Automata
    user_words: UserWords = field(default_factory=UserWords)
    rules: ContextRules = field(default_factory=ContextRules)

    @classmethod
    def load(cls, model: Model) -> "Tokenizer":
        tokenizer = cls(load(model.file(FILE), Automata))
        if contexts.FILE not in model.checksums:
            return tokenizer
        return replace(tokenizer, rules=load(model.file(contexts.FILE), ContextRules))

    def knowing(self, user_words: UserWords) -> "Tokenizer":
        return replace(self, user_words=user_words)

    @cached_property
    def _terms(self) -> Automaton | None:
        forms = [form for form, *_ in self.user_words.lexicon if not form.isalpha()]
        return term_automaton(forms) if forms else None

    def tokenize(self, source: Texts, lines: bool = False) -> TokenChart:
        """The chart of running text or, with `lines`, of one sentence a line."""
        written = without_colours(source.joined)
        written = written if lines else rejoined(written, self.automata.lexicon)
        chart = self.chart_and_doubts(source, written, lines)[0]
        if self.user_words.only_forms:
            chart = self.chart_and_doubts(source, self._selected(chart, written), lines)[0]
        return chart

    def chart_and_doubts(
        self, source: Texts, written: str, lines: bool = False
    ) -> tuple[TokenChart, Ints]:
        """The token chart, and the kind of doubt at each boundary.

        `written` is the source's text, in which some characters may be blanked out.
        """
        text = visible(written)
        atoms, edges = traverse(self.automata, text, np.array([len(text.kind)], np.int32))
        gap = _gaps(atoms)
        if lines:
            gap[(gap == Gap.SPACE) & (atoms[:, 3] & Flag.LINE > 0)] = Gap.SENTENCE
        places = text.offset[atoms[:, 0]], text.offset[atoms[:, 1]]
        found = self.rules.find(written, *places, gap, _abbreviated(edges, len(atoms)))
        edges = _following(found, edges)
        terms: Ints = np.zeros((0, 2), np.int32)
        if self._terms:
            terms = find_terms(self._terms, text, atoms, gap)
            edges = with_terms(
                edges, terms, _spanned(terms[:, 0], terms[:, 1] + 1, len(atoms)), LISTED
            )
        doubt = _doubts(text, Matches(atoms, edges), gap)
        boundary = _given_boundaries(gap) if lines else self.automata.boundary_weights[doubt]
        if not lines:
            ruled = ~np.isnan(found.odds) & (gap < Gap.SENTENCE)
            boundary[ruled] = found.odds[ruled]
        boundary[terms[:, 1]] += AFTER_ABBREVIATION * (doubt[terms[:, 1]] == Doubt.COVERED)
        _close_spans(boundary, gap, doubt, edges, np.vstack([terms, found.tokens]))
        return self._chart(source, written, text, Matches(atoms, edges), gap, boundary), doubt

    def keep_words(self, sentences: list[ConlluSentence]) -> TokenChart:
        """A chart whose only path is the given tokens, with the given sentence ends."""
        pieces: list[str] = []
        places: list[tuple[int, int]] = []
        length = 0
        for sentence in sentences:
            for token in sentence.tokens:
                shown = _solid(" ".join(token.form.split()))
                places.append((length, length + len(shown)))
                pieces.append(
                    f"{shown} " if token.space_after or token is sentence.tokens[-1] else shown
                )
                length += len(pieces[-1])
        source = Texts.of("".join(pieces))
        text = visible(source.joined)
        starts, ends = np.searchsorted(text.offset, np.array(places, np.int32).T)
        atoms, found = traverse(
            self.automata, text, np.append(ends, len(text.kind)).astype(np.int32)
        )
        first, stop = np.searchsorted(atoms[:, 0], [starts, ends]).tolist()
        known = {(row[0], row[1] + 1): row[2:] for row in found.tolist()}
        unmatched = [NO_MATCH, NO_MATCH]
        edges = np.array(
            [[a, b - 1, *known.get((a, b), unmatched)] for a, b in zip(first, stop, strict=True)],
            np.int32,
        )
        gap = _gaps(atoms)
        gap[edges[np.cumsum([len(s.tokens) for s in sentences]) - 1, 1]] = Gap.SENTENCE
        boundary = _given_boundaries(gap)
        _close_spans(boundary, gap, _doubts(text, Matches(atoms, edges), gap), edges, edges)
        chart = self._chart(source, source.joined, text, Matches(atoms, edges), gap, boundary)
        words = [WORD_BREAK.join(w.form for w in t.words) for s in sentences for t in s.tokens]
        ids, forms = intern([*chart.forms, *words])
        return replace(
            chart,
            given=True,
            forms=forms,
            atom_form=ids[chart.atom_form],
            edge_form=ids[len(chart.forms) :],
        )

    def _selected(self, chart: TokenChart, written: str) -> str:
        """The text with blank lines in place of every span that lacks the wanted forms."""
        wanted = frozenset(self.user_words.only_forms)
        is_wanted = np.array([plain(form).lower() in wanted for form in chart.forms], np.bool_)
        spans = np.unique(owners(chart.spans)[chart.edge_first[is_wanted[chart.edge_form]]])
        starts, ends = (
            chart.atom_start[chart.spans[spans]],
            chart.atom_end[chart.spans[spans + 1] - 1],
        )
        parts, done = [], 0
        for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
            between = written[done:start]
            parts += [between if between.isspace() else "\n" * len(between), written[start:end]]
            done = end
        return "".join(parts)

    def _chart(
        self,
        source: Texts,
        written: str,
        text: Visible,
        matches: Matches,
        gap: Ints,
        boundary: Floats,
    ) -> TokenChart:
        atoms, edges = matches
        span = np.append(0, np.cumsum(boundary == np.inf))
        first, last, pattern, entry = edges[span[edges[:, 0]] == span[edges[:, 1]]].T.copy()
        start, end, long = text.offset[atoms[:, 0]], text.offset[atoms[:, 1]], last > first
        starts, ends = np.append(start, start[first[long]]), np.append(end, end[last[long]])
        ids, forms = distinct_stretches(written, starts, ends)
        edge_form = ids[first]
        edge_form[long] = ids[len(atoms) :]
        edge_class = self._classes(pattern, entry, long)
        return TokenChart(
            source=source,
            forms=[clean(form) for form in forms],
            classes=self.automata.classes,
            given=False,
            atom_start=start,
            atom_end=end,
            atom_form=ids[: len(atoms)],
            atom_gap=gap,
            boundary=boundary,
            edge_first=first,
            edge_last=last,
            edge_form=edge_form,
            edge_class=edge_class,
            edge_unknown=(entry == NO_MATCH) & np.isin(text.kind[atoms[first, 0]], _LETTERS),
            edge_weight=self.automata.class_weights[edge_class] * long,
        )

    def _classes(self, pattern: Ints, entry: Ints, long: Flags) -> Ints:
        """Each edge's class.

        Abbreviations come first, then written patterns, the lexicon and the learnt shapes.
        """
        patterns, classes = len(self.automata.patterns.markers), self.automata.classes
        written = (pattern != NO_MATCH) & (pattern < patterns - classes.count(LEARNT))
        listed = long & (entry != NO_MATCH) & ((entry == ABBREVIATION) | ~written)
        by_pattern = np.where(pattern == NO_MATCH, len(classes) - 1, pattern)
        return np.where(listed, patterns + entry, by_pattern).astype(np.uint8)


def _gaps(atoms: Ints) -> Ints:
    gap = np.full(len(atoms), Gap.PARAGRAPH, np.uint8)
    gap[:-1] = np.where(atoms[1:, 0] > atoms[:-1, 1], Gap.SPACE, Gap.NONE)
    gap[atoms[:, 3] & Flag.PARAGRAPH > 0] = Gap.PARAGRAPH
    return gap


def _given_boundaries(gap: Ints) -> Floats:
    return np.where(gap >= Gap.SENTENCE, np.inf, -np.inf).astype(np.float32)


def _doubts(text: Visible, matches: Matches, gap: Ints) -> Ints:
    atoms, edges = matches
    # `Stop.` looks like an abbreviation, but the lexicon has `stop` and no `stop.`
    is_word = np.zeros(len(atoms), np.bool_)
    is_word[edges[(edges[:, 0] == edges[:, 1]) & (edges[:, 3] != NO_MATCH), 0]] = True
    is_word &= atoms[:, 1] - atoms[:, 0] >= MIN_WORD
    unlikely = (edges[:, 1] == edges[:, 0] + 1) & (edges[:, 3] == NO_MATCH) & is_word[edges[:, 0]]
    long = edges[(edges[:, 1] > edges[:, 0]) & ~unlikely]
    covered = _spanned(long[:, 0], long[:, 1] + 1, len(atoms))
    abbreviated = _abbreviated(edges, len(atoms))
    return doubts(atoms[:, 2].copy(), text.kind[atoms[:, 0]], gap, covered, abbreviated)


def _abbreviated(edges: Ints, atoms: int) -> Flags:
    listed = edges[(edges[:, 1] > edges[:, 0]) & (edges[:, 3] == ABBREVIATION)]
    return _spanned(listed[:, 0], listed[:, 1] + 1, atoms)


def _following(found: Findings, edges: Ints) -> Ints:
    """The edges that the context rules allow. A rule's token keeps the class that it had."""
    apart = np.append(0, np.cumsum(found.apart))
    edges = np.asarray(edges[apart[edges[:, 1]] == apart[edges[:, 0]]])
    if not len(tokens := found.tokens):
        return edges
    taken = _spanned(tokens[:, 0], tokens[:, 1] + 1, len(found.apart))
    forced = with_terms(edges, tokens, taken, LISTED)
    before, after = (rows[:, 0].astype(np.int64) << 32 | rows[:, 1] for rows in (edges, forced))
    at = np.searchsorted(before, after).clip(max=len(edges) - 1)
    return np.asarray(np.where((before[at] == after)[:, None], edges[at], forced))


def _close_spans(boundary: Floats, gap: Ints, doubt: Ints, edges: Ints, unbreakable: Ints) -> None:
    """Split overlong spans, in place, but never inside a token that has no rival."""
    split_overlong(boundary, gap, doubt, _spanned(edges[:, 0], edges[:, 1], len(gap)))
    inside = _spanned(unbreakable[:, 0], unbreakable[:, 1], len(gap))
    gap[inside] &= ~np.uint8(Gap.FORCED)
    boundary[inside] = -np.inf


def _spanned(starts: Ints, stops: Ints, count: int) -> Flags:
    """Which of `count` places lie in one of the ranges `start:stop`."""
    change = np.bincount(starts, minlength=count + 1) - np.bincount(stops, minlength=count + 1)
    return np.cumsum(change[:count]) > 0


def _solid(form: str) -> str:
    """A given token needs an atom of its own, even if it starts with an accent or is invisible."""
    stands_alone = classify(form[0])[1] not in (Kind.Mark, Kind.Invisible)
    return (form if stands_alone else "\ufffd" + form).rstrip("\u200d")
