"""Text to a token chart."""

from dataclasses import dataclass, replace

import numpy as np

from lexkin_shared.chart import WORD_BREAK, Gap, Texts, TokenChart
from lexkin_shared.codec import load
from lexkin_shared.columns import Flags, Ints, intern
from lexkin_shared.model import Model
from lexkin_shared.spelling import clean
from lexkin_shared.treebank import Sentence
from lexkin_tokenizer.alphabet import Kind, Visible, visible
from lexkin_tokenizer.automaton import FILE, NO_MATCH, Automata
from lexkin_tokenizer.implicit import Matches, traverse
from lexkin_tokenizer.separators import Flag, doubts, split_overlong


@dataclass(frozen=True)
class Tokenizer:
    automata: Automata

    @classmethod
    def load(cls, model: Model) -> "Tokenizer":
        return cls(load(model.file(FILE), Automata))

    def tokenize(self, source: Texts, lines: bool = False) -> TokenChart:
        """The chart of running text or, with `lines`, of one sentence a line."""
        return self.tokenize_with_doubts(source, lines)[0]

    def tokenize_with_doubts(self, source: Texts, lines: bool = False) -> tuple[TokenChart, Ints]:
        text = visible(source.joined)
        matches = traverse(self.automata, text, np.array([len(text.kind)], np.int32))
        gap = _gaps(matches.atoms)
        if lines:
            gap[(gap == Gap.SPACE) & (matches.atoms[:, 3] & Flag.LINE > 0)] = Gap.SENTENCE
        return self._chart(source, text, matches, gap, open_boundaries=not lines)

    def keep_words(self, sentences: list[Sentence]) -> TokenChart:
        """A chart whose only path is the given tokens, with the given sentence ends."""
        pieces: list[str] = []
        places: list[tuple[int, int]] = []
        length = 0
        for sentence in sentences:
            for token in sentence.tokens:
                # Every token needs an atom, even one made of invisible characters.
                shown = " ".join(token.form.split())
                shown = shown if shown.isprintable() and shown[0].isascii() else _solid(shown)
                places.append((length, length + len(shown)))
                pieces.append(shown + " " * (token.space_after or token is sentence.tokens[-1]))
                length += len(pieces[-1])
        source = Texts.of("".join(pieces))
        text = visible(source.joined)
        starts, ends = np.searchsorted(text.offset, np.array(places, np.int32).T)
        cuts = np.append(ends, len(text.kind)).astype(np.int32)
        atoms, edges = traverse(self.automata, text, cuts)
        first = np.searchsorted(atoms[:, 0], starts).tolist()
        last = (np.searchsorted(atoms[:, 0], ends) - 1).tolist()
        found = {(row[0], row[1]): row for row in edges.tolist()}
        rows = [
            found.get(span, [*span, NO_MATCH, NO_MATCH]) for span in zip(first, last, strict=True)
        ]
        gap = _gaps(atoms)
        gap[np.array(last)[np.cumsum([len(s.tokens) for s in sentences]) - 1]] = Gap.SENTENCE
        matches = Matches(atoms, np.array(rows, np.int32))
        chart, _ = self._chart(source, text, matches, gap, open_boundaries=False, given=True)
        words = [WORD_BREAK.join(w.form for w in t.words) for s in sentences for t in s.tokens]
        ids, forms = intern([*chart.forms, *words])
        return replace(chart, forms=forms, edge_form=ids[len(chart.forms) :])

    def _chart(
        self,
        source: Texts,
        text: Visible,
        matches: Matches,
        gap: Ints,
        open_boundaries: bool,
        given: bool = False,
    ) -> tuple[TokenChart, Ints]:
        atoms, edges = matches
        long = edges[edges[:, 1] > edges[:, 0]]
        inside = _spanned(long[:, 0], long[:, 1], len(atoms))
        covered = _spanned(long[:, 0], long[:, 1] + 1, len(atoms))
        kind = text.kind[atoms[:, 0]]
        doubt = doubts(atoms[:, 2].copy(), kind, gap, covered)
        boundary = self.automata.boundary_weights[doubt]
        if not open_boundaries:
            boundary = np.where(gap >= Gap.SENTENCE, np.inf, -np.inf).astype(np.float32)
        split_overlong(boundary, gap, doubt, inside)
        if given:  # a given token of hundreds of atoms stays whole
            gap[inside] &= ~np.uint8(Gap.FORCED)
            boundary[inside] = -np.inf
        span = np.append(0, np.cumsum(boundary == np.inf))
        first, last, pattern, entry = edges[span[edges[:, 0]] == span[edges[:, 1]]].T.copy()

        start, end = text.offset[atoms[:, 0]], text.offset[atoms[:, 1]]
        joined = source.joined
        places = zip(
            np.append(start, start[first[last > first]]).tolist(),
            np.append(end, end[last[last > first]]).tolist(),
            strict=True,
        )
        ids, forms = intern([joined[a:b] for a, b in places])
        edge_form = ids[first]
        edge_form[last > first] = ids[len(atoms) :]
        edge_class = self._classes(pattern, entry, last > first)
        chart = TokenChart(
            source=source,
            forms=[clean(form) for form in forms],
            classes=self.automata.classes,
            given=given,
            atom_start=start,
            atom_end=end,
            atom_form=ids[: len(atoms)],
            atom_gap=gap,
            boundary=boundary,
            edge_first=first,
            edge_last=last,
            edge_form=edge_form,
            edge_class=edge_class,
            edge_unknown=(entry == NO_MATCH) & (kind[first] <= Kind.Caseless),
            edge_weight=self.automata.class_weights[edge_class] * (last > first),
        )
        return chart, doubt

    def _classes(self, pattern: Ints, entry: Ints, long: Flags) -> Ints:
        """A listed abbreviation has that class; any other edge has its pattern's, if it has one."""
        patterns, classes = len(self.automata.patterns.markers), self.automata.classes
        listed = long & (entry != NO_MATCH) & ((entry == 0) | (pattern == NO_MATCH))
        by_pattern = np.where(pattern == NO_MATCH, len(classes) - 1, pattern)
        return np.where(listed, patterns + entry, by_pattern).astype(np.uint8)


def _gaps(atoms: Ints) -> Ints:
    gap = np.full(len(atoms), Gap.PARAGRAPH, np.uint8)
    gap[:-1] = np.where(atoms[1:, 0] > atoms[:-1, 1], Gap.SPACE, Gap.NONE)
    gap[atoms[:, 3] & Flag.PARAGRAPH > 0] = Gap.PARAGRAPH
    return gap


def _spanned(starts: Ints, stops: Ints, count: int) -> Flags:
    """Which of `count` places lie in one of the ranges `start:stop`."""
    change = np.bincount(starts, minlength=count + 1) - np.bincount(stops, minlength=count + 1)
    return np.cumsum(change[:count]) > 0


def _solid(form: str) -> str:
    return form if len(visible("a" + form[0]).kind) > 1 else "\ufffd" + form
