"""The context scorer at work: one pass of the encoder over a chart's atoms, then small heads."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lexkin_parser.network.candidates import ROLES, Candidates
from lexkin_parser.network.layers import GRAPH_FILE, LAYERS_FILE, Layers
from lexkin_parser.network.runtime import open_session
from lexkin_parser.network.subwords import SpanSubwords, SubwordTokenizer
from lexkin_parser.network.vocabulary import UNKNOWN, spacings
from lexkin_shared.arrays.codec import load
from lexkin_shared.arrays.columns import Floats, Ints, intern, owners, rows_of
from lexkin_shared.arrays.kernels import kernel
from lexkin_shared.linguistics.plain_forms import is_letters
from lexkin_shared.payloads.chart import AnalysedChart, TokenChart
from lexkin_shared.settings.model import SUBWORDS_FILE, Model

GROUP_ATOMS = 1024  # in one call of the network; larger groups fall out of the processor's cache
GROUP_SUBWORDS = 256
CACHED_FORMS = 100_000
STAND_INS = 5

Lender = Callable[[list[str]], list[list[str]]]  # forms → for each, forms that behave like it


@dataclass(frozen=True)
class WordVectors:
    head: Floats
    dependent: Floats
    governor: Floats
    governed: Floats
    tagged: Floats


@dataclass(frozen=True)
class EncodedChart:
    """One chart, as the network has encoded it."""

    layers: Layers
    candidates: Candidates
    states: Floats  # (slots, …): the parts that `Sizes.atom` lists
    atom_slot: Ints
    forms: Floats  # what each form adds to a word's vector
    type_form: Ints  # by word type

    def token_scores(self, words: Ints) -> Floats:
        width, cut = sum(self.layers.word_parts), self.layers.cut
        hidden = self._combine(words, width, width + cut, cut, share=1.0, leak=0.0)
        return self.layers.token(hidden)[:, 0]

    def boundary_scores(self, atoms: Ints) -> Floats:
        """What the network adds to the log-odds of a sentence end after each of these atoms."""
        cut = self.layers.cut
        before = self.states[self.atom_slot[atoms], -2 * cut : -cut]
        after = self.states[self.atom_slot[atoms + 1], -cut:]
        return self.layers.boundary(np.maximum(before + after, 0))[:, 0]

    def word_vectors(self, words: Ints) -> WordVectors:
        parts = self.layers.word_parts
        vectors = self._combine(words, 0, 0, sum(parts), share=0.5, leak=0.1)
        return WordVectors(*np.split(vectors, np.cumsum(parts)[:-1], axis=1))

    def _combine(
        self, words: Ints, at_first: int, at_last: int, width: int, share: float, leak: float
    ) -> Floats:
        candidates, option = self.candidates, self.candidates.word_option[words]
        role = np.minimum(candidates.word_part[words], ROLES - 1)
        rows = np.column_stack(
            [
                self.atom_slot[candidates.option_first[option]],
                self.atom_slot[candidates.option_last[option]],
                self.type_form[candidates.word_type[words]],
                candidates.word_class[words] * ROLES + role,
            ]
        ).astype(np.int32)
        tables = (self.states, self.forms, self.layers.kind)
        hidden = np.empty((len(rows), width), np.float32)
        _set_hidden(hidden, *tables, rows, at_first, at_last, np.float32(share), np.float32(leak))
        return hidden


class ContextScorer:
    def __init__(self, model: Model) -> None:
        self.layers = load(model.file(LAYERS_FILE), Layers)
        self._session = open_session(model.file(GRAPH_FILE))
        has_transformer = SUBWORDS_FILE in model.checksums
        self._subwords = SubwordTokenizer(model.file(SUBWORDS_FILE)) if has_transformer else None
        self._form_ids = lru_cache(maxsize=CACHED_FORMS)(self.layers.vocabulary.form_ids)

    def read(self, chart: AnalysedChart, lend: Lender | None = None) -> EncodedChart:
        layers, tokens = self.layers, chart.tokens
        numbers, forms = intern([*tokens.forms, *chart.analyses.word_form])
        ids = layers.vocabulary.as_rows([self._form_ids(form) for form in forms])
        embedded = layers.pretrained.rows(ids[:, -1]) @ layers.from_pretrained
        _add_rows(embedded, layers.features.levels, layers.features.scales, ids[:, :-1].copy())
        if lend:
            self._borrow(forms, ids, embedded, lend)
        atom_form = numbers[tokens.atom_form]
        if self._subwords:
            states = self._run_transformer(tokens, embedded[atom_form], self._subwords)
            atom_slot: Ints = np.arange(len(states), dtype=np.int32)
        else:
            states, atom_slot = self._run_lstm(tokens, embedded, atom_form)
        added = embedded @ layers.from_form
        type_form = numbers[len(tokens.forms) :]
        return EncodedChart(layers, Candidates.of(chart), states, atom_slot, added, type_form)

    def _borrow(self, forms: list[str], ids: Ints, embedded: Floats, lend: Lender) -> None:
        """Give each word without an embedding the mean of its first few stand-ins', in place."""
        layers = self.layers
        lacking = np.flatnonzero((ids[:, 0] == UNKNOWN) & (ids[:, -1] == UNKNOWN)).tolist()
        lacking = [at for at in lacking if is_letters(forms[at])]
        for at, others in zip(lacking, lend([forms[at] for at in lacking]), strict=True):
            rows = layers.vocabulary.as_rows([self._form_ids(other) for other in others])
            if len(rows := rows[rows[:, 0] != UNKNOWN][:STAND_INS]):
                vectors = layers.pretrained.rows(rows[:, -1]) @ layers.from_pretrained
                vectors += layers.features.rows(rows[:, 0])
                embedded[at] += vectors.sum(axis=0) / (len(rows) + 1)

    def _run_transformer(
        self, tokens: TokenChart, embedded: Floats, subwords: SubwordTokenizer
    ) -> Floats:
        """The projected states, by atom. Spans of about one length run together."""
        spans = list(subwords.spans(tokens))
        inputs = embedded + self.layers.spacing[spacings(tokens)]
        states = np.empty((len(inputs), self.layers.state_width), np.float32)
        for group in _group(np.array([len(span.ids) for span in spans]), GROUP_SUBWORDS):
            atoms = rows_of(tokens.spans, np.array(group))[0]
            given = SpanSubwords.joined([spans[span] for span in group]).padded()
            (states[atoms],) = self._session.run(None, {**given, "inputs": inputs[atoms]})
        return states

    def _run_lstm(
        self, tokens: TokenChart, embedded: Floats, atom_form: Ints
    ) -> tuple[Floats, Ints]:
        """The projected states, and each atom's row in them.

        Spans of about one length run together. The groups follow from the chart alone, because
        int8 scales are shared within a group, and results must not depend on timing.
        """
        lengths = np.diff(tokens.spans)
        groups = _group(lengths, GROUP_ATOMS)
        span_slot, stride = np.zeros_like(lengths), np.zeros_like(lengths)
        bounds = np.cumsum([0, *(len(group) * lengths[group[-1]] for group in groups)]).tolist()
        for group, start in zip(groups, bounds, strict=False):
            span_slot[group], stride[group] = start + np.arange(len(group)), len(group)
        span = owners(tokens.spans)
        atom_slot = span_slot[span] + (np.arange(len(span)) - tokens.spans[span]) * stride[span]
        slot_atom = np.zeros(bounds[-1], np.int32)
        slot_atom[atom_slot] = np.arange(len(span))

        spacing = spacings(tokens)
        width, binding = self.layers.state_width, self._session.io_binding()
        states = np.empty((bounds[-1], width), np.float32)
        for group, start, stop in zip(groups, bounds, bounds[1:], strict=False):
            atoms = slot_atom[start:stop].reshape(-1, len(group))
            inputs = embedded[atom_form[atoms]] + self.layers.spacing[spacing[atoms]]
            group_lengths = lengths[group].astype(np.int32)
            binding.bind_cpu_input("inputs", inputs)
            binding.bind_cpu_input("lengths", group_lengths)
            shape, address = (*atoms.shape, width), states[start:].ctypes.data
            binding.bind_output("projected", "cpu", 0, np.float32, shape, address)
            self._session.run_with_iobinding(binding)
        return states, atom_slot


def _group(lengths: Ints, most: int) -> list[list[int]]:
    """The spans by length, in groups that hold up to `most` places with their padding."""
    groups: list[list[int]] = []
    sizes = lengths.tolist()
    for span in np.argsort(lengths, kind="stable").tolist():
        if not groups or (len(groups[-1]) + 1) * sizes[span] > most:
            groups.append([])
        groups[-1].append(span)
    return groups


@kernel
def _add_rows(sums: Floats, levels: Ints, scales: Floats, ids: Ints) -> None:
    """Add to each of the sums the rows of a `Table` that its `ids` name."""
    for at in range(len(ids)):
        total = sums[at]
        for row in ids[at]:
            row_levels, scale = levels[row], scales[row]
            for i in range(len(total)):
                total[i] += np.float32(row_levels[i]) * scale


@kernel
def _set_hidden(
    hidden: Floats,
    states: Floats,
    forms: Floats,
    kinds: Floats,
    rows: Ints,
    at_first: int,
    at_last: int,
    share: np.float32,
    leak: np.float32,
) -> None:
    """`rows` is (words, 4): the first atom's slot, the last's, the form, the kind."""
    for word in range(len(rows)):
        first, last = states[rows[word, 0], at_first:], states[rows[word, 1], at_last:]
        form, kind = forms[rows[word, 2], at_first:], kinds[rows[word, 3], at_first:]
        out = hidden[word]
        for i in range(len(out)):
            value = share * (first[i] + last[i]) + form[i] + kind[i]
            out[i] = max(value, leak * value)
