"""An analysed chart of given words to phrase-structure trees."""

import numpy as np

from lexkin_parser.network.candidates import Candidates
from lexkin_parser.phrases import cyk
from lexkin_parser.phrases.cyk import BOTTOM, TOP, Cells, Rules
from lexkin_parser.phrases.pcfg import GOAL, PART, Pcfg
from lexkin_shared.arrays.codec import load
from lexkin_shared.arrays.columns import Floats, owners
from lexkin_shared.payloads.chart import AnalysedChart
from lexkin_shared.settings.model import PCFG_FILE, Model
from lexkin_shared.treebanks.brackets import Phrase

MAX_WORDS = 150  # a longer sentence is parsed in parts, since the time is cubic
COARSE_PRUNE = 0.05  # times the user's setting: the coarse grammar is the less sure
MORPH, CONTEXT, PRIOR = 0.3, 0.9, 0.7  # powers of a tag's three probabilities, tuned on Sequoia dev
SPAN = 0.5  # the power of a phrase's odds by the words at its ends, likewise
ANY_TAG = 1e-4
TRUST = 3.0  # occurrences of a word, at which its own symbols count as much as its tag's


class PhraseParser:
    def __init__(self, model: Model, prune: float) -> None:
        self._grammar, self._prune = load(model.file(PCFG_FILE), Pcfg), prune * COARSE_PRUNE

    def trees(self, chart: AnalysedChart, sentences: list[list[str]]) -> list[Phrase]:
        """Parse the sentences into phrases. The chart has these sentences' words, and no others."""
        tags, trees, start = self._tag_weights(chart, sentences), [], 0
        for words in sentences:
            pieces = np.array_split(np.arange(len(words)), -(-len(words) // MAX_WORDS))
            parts = [self._tree(words[p[0] : p[-1] + 1], tags[start + p]) for p in pieces]
            tops = [top for part in parts for top in part.children]
            if len(parts) > 1:
                tops = [
                    Phrase(tops[0].label, tuple(c for top in tops for c in top.children or [top]))
                ]
            trees.append(Phrase("", tuple(tops)))
            start += len(words)
        return trees

    def _tag_weights(self, chart: AnalysedChart, sentences: list[list[str]]) -> Floats:
        """(words, tags): P(tag | word) / P(tag), from morph, the speller and the context."""
        grammar, found, offered = self._grammar, chart.analyses, Candidates.of(chart)
        ids = {tag: index for index, tag in enumerate(grammar.tags)}
        tag = np.array([ids.get(full_tag.split("\t")[1], -1) for full_tag in found.tags])[found.tag]
        by_type = np.zeros((len(found.word_form), len(ids) + 1))
        np.maximum.at(by_type, (owners(found.word_analyses), tag), np.exp(found.weight))
        by_type = by_type[:, :-1] + ANY_TAG
        by_type /= by_type.sum(axis=1, keepdims=True)
        words = offered.option_words[-1]
        odds = np.append(np.ones(words), np.exp(chart.corrections.weight))
        shares = np.zeros((words, len(ids)))
        np.add.at(shares, offered.word_written, by_type[offered.word_type] * odds[:, None])
        context = np.concatenate([grammar.tagger.log_odds(sentence) for sentence in sentences])
        scores = MORPH * np.log(shares) + CONTEXT * context - PRIOR * np.log(grammar.tag_counts)
        return np.asarray(np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), -25)))

    def _symbol_weights(self, word: str, tags: Floats) -> Floats:
        """By fine symbol: its tag's weight, shared out as the treebank does for this word."""
        grammar = self._grammar
        symbols, counts = np.array(grammar.words.get(word.lower(), []), np.int64).reshape(-1, 2).T
        seen = np.bincount(symbols, counts, len(grammar.symbol_tag))
        with_tag = np.bincount(grammar.symbol_tag[symbols], counts, len(tags))[grammar.symbol_tag]
        liking = (seen / np.maximum(grammar.symbol_share, 1e-9) + TRUST) / (with_tag + TRUST)
        return np.where(grammar.symbol_tag >= 0, tags[grammar.symbol_tag] * liking, 0)

    def _tree(self, words: list[str], tags: Floats) -> Phrase:
        """One sentence's best tree.

        If the fine grammar has no tree among the likely cells, the coarse one's is taken.
        """
        grammar = self._grammar
        tags = tags * 8  # keeps long products within range
        weights = np.zeros((len(words), len(grammar.labels)))
        weights[:, grammar.tag_symbols] = tags
        rules, cells = grammar.coarse.rules, Cells.every(len(words), len(grammar.labels))
        inner = cyk.inside(rules, cells, weights, False)
        outer = cyk.outside(rules, cells, inner, GOAL)
        likely = self._weighed(cells.keeping(inner * outer >= self._prune), words, tags)
        weights = np.stack(list(map(self._symbol_weights, words, tags)))
        fine = cyk.inside(grammar.fine.rules, likely, weights, False)
        if likely.row[0, -1] != cyk.PRUNED and fine[likely.row[0, -1], TOP, GOAL] > 0:
            rules, cells, inner = grammar.fine.rules, likely, fine
            outer = cyk.outside(rules, cells, inner, GOAL)
        return self._read_off(words, rules, cells, inner, outer)

    def _weighed(self, cells: Cells, words: list[str], tags: Floats) -> Cells:
        grammar = self._grammar
        best = [grammar.tags[tag] for tag in (tags * grammar.tag_counts**PRIOR).argmax(axis=1)]
        start, stop = np.nonzero(np.triu(cells.row != cyk.PRUNED, 2))
        odds = np.exp(SPAN * grammar.spans.log_odds(words, best, start, stop)[:, 1:])
        cells.allowed[cells.row[start, stop][:, None], BOTTOM, grammar.span_symbols] *= odds
        return cells

    def _read_off(
        self, words: list[str], rules: Rules, cells: Cells, inner: Floats, outer: Floats
    ) -> Phrase:
        grammar, coarse = self._grammar, self._grammar.coarse
        choice = cyk.max_rule(rules, (coarse.binary, coarse.unary), cells, inner, outer)

        def phrases(start: int, stop: int, top: int) -> tuple[Phrase, ...]:
            row = cells.row[start, stop]
            unary = choice[row, TOP, top, 0]
            bottom = coarse.unary[unary, 1]
            label = grammar.labels[bottom]
            found: tuple[Phrase, ...] = (Phrase(label, word=words[start]),)
            if stop - start > 1:
                rule, middle = choice[row, BOTTOM, bottom]
                _, left, right, _ = coarse.binary[rule]
                found = phrases(start, middle, left) + phrases(middle, stop, right)
                found = found if label.startswith(PART) else (Phrase(label, found),)
            for outer_label in reversed(grammar.chains[unary]):
                found = (Phrase(outer_label, found),)
            return found

        return phrases(0, len(words), GOAL)[0]
