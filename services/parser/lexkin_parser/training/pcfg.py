"""Read a PCFG off a bracketed treebank: annotate, binarise, and count.

A fine symbol is a label with its parent's label and, if it is a very common word or starts with
one, that word. A phrase is binarised from the left, and each part remembers only its last child
(markovisation). A chain of unary rules counts as one rule.
"""

from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from lexkin_parser.phrases.pcfg import PART, Grain, Pcfg
from lexkin_parser.phrases.spans import SpanScorer
from lexkin_parser.phrases.tagger import ContextTagger
from lexkin_shared.arrays.codec import save
from lexkin_shared.arrays.columns import Floats, Ints
from lexkin_shared.settings.model import PCFG_FILE
from lexkin_shared.treebanks.brackets import Phrase
from lexkin_shared.treebanks.conllu import ConlluSentence, ConlluToken, ConlluWord

MIN_LEXICALISED = 150  # occurrences of a word with one tag, for the pair to be a symbol
OPEN_CLASS = 0.03  # the share of a tag's words that occur once, from which it takes new words
GLUE = 1e-9  # the count of a coarse rule that lets any sequence of tags be a sentence

Symbol = tuple[str, ...]  # a label, with a space after it if it is a tag; then its annotations
Binary = tuple[Symbol, Symbol, Symbol]
Unary = tuple[Symbol, Symbol, tuple[str, ...]]


class _Counts:
    def __init__(self, trees: list[Phrase]) -> None:
        pairs = Counter((leaf.label, leaf.word.lower()) for tree in trees for leaf in tree.leaves())
        self._lexicalised = {pair for pair, count in pairs.items() if count >= MIN_LEXICALISED}
        self.binary: dict[Binary, float] = defaultdict(float)
        self.unary: dict[Unary, float] = defaultdict(float)
        self.words: dict[str, Counter[Symbol]] = defaultdict(Counter)
        for tree in trees:
            self._add(tree, "")

    def _symbol(self, phrase: Phrase, parent: str) -> Symbol:
        if phrase.word:
            return (f"{phrase.label} ", parent, self._lexicalised_word(phrase))
        first, *rest = phrase.children
        introduces = len(rest) == 1 and not rest[0].word  # as a preposition does
        marker = self._lexicalised_word(first) if introduces else ""
        return (phrase.label, parent, marker) if phrase.label else ("",)

    def _lexicalised_word(self, leaf: Phrase) -> str:
        return leaf.word.lower() if (leaf.label, leaf.word.lower()) in self._lexicalised else ""

    def _add(self, phrase: Phrase, parent: str) -> Symbol:
        top, chain = self._symbol(phrase, parent), []
        while len(phrase.children) == 1:
            chain.append(phrase.label)
            parent, phrase = phrase.label, phrase.children[0]
        bottom = self._symbol(phrase, parent)
        self.unary[top, bottom, tuple(chain)] += 1
        if phrase.word:
            self.words[phrase.word.lower()][bottom] += 1
            return top
        left, *rest = (self._add(child, phrase.label) for child in phrase.children)
        for right in rest[:-1]:
            part = (PART + phrase.label, right[0])
            self.binary[part, left, right] += 1
            self.unary[part, part, ()] += 1
            left = part
        self.binary[bottom, left, rest[-1]] += 1
        return top


def train(trees: list[Phrase], out: Path) -> None:
    fine = _Counts(trees)
    binary: dict[Binary, float] = defaultdict(float)
    unary: dict[Unary, float] = defaultdict(float)
    for (a, b, c), count in fine.binary.items():
        binary[a[:1], b[:1], c[:1]] += count
    for (a, b, chain), count in fine.unary.items():
        unary[a[:1], b[:1], chain] += count
    uses = _summed(fine)
    tags = sorted({symbol[0] for symbol in uses})
    _add_glue(binary, unary, tags, Counter(t.children[0].label for t in trees).most_common(1)[0][0])

    coarse_ids, fine_ids = _numbered(binary, unary), _numbered(fine.binary, fine.unary)
    binary_ids = {rule: i for i, rule in enumerate(binary)}
    unary_ids = {rule: i for i, rule in enumerate(unary)}

    def grain(
        ids: dict[Symbol, int], pairs: dict[Binary, float], singles: dict[Unary, float]
    ) -> Grain:
        two = [[*(ids[s] for s in r), binary_ids[r[0][:1], r[1][:1], r[2][:1]]] for r in pairs]
        one = [[ids[a], ids[b], unary_ids[a[:1], b[:1], chain]] for a, b, chain in singles]
        return Grain(
            np.array([coarse_ids[symbol[:1]] for symbol in ids], np.int32),
            *_weighted(two, list(pairs.values()), 4),
            *_weighted(one, list(singles.values()), 3),
        )

    symbol_tag = np.array([tags.index(s[0]) if s in uses else -1 for s in fine_ids], np.int32)
    counts = np.array([uses[symbol] for symbol in fine_ids], np.float64)
    tag_counts = np.bincount(symbol_tag[counts > 0], counts[counts > 0]).astype(np.float64)
    phrases = sorted({a[0] for a, _, _ in binary if a[0][:1] not in ("", PART)})
    grammar = Pcfg(
        labels=[symbol[0].rstrip() for symbol in coarse_ids],
        chains=[list(chain) for _, _, chain in unary],
        coarse=grain(coarse_ids, binary, unary),
        fine=grain(fine_ids, fine.binary, fine.unary),
        spans=SpanScorer.learn(trees, ["", *phrases]),
        span_symbols=np.array([coarse_ids[label,] for label in phrases], np.int32),
        tags=[tag.rstrip() for tag in tags],
        tagger=ContextTagger.learn([tree.leaves() for tree in trees], [t.rstrip() for t in tags]),
        tag_symbols=np.array([coarse_ids[tag,] for tag in tags], np.int32),
        tag_counts=tag_counts,
        symbol_tag=symbol_tag,
        symbol_share=counts / tag_counts[symbol_tag],
        words={
            word: [n for symbol, count in symbol_counts.items() for n in (fine_ids[symbol], count)]
            for word, symbol_counts in fine.words.items()
        },
    )
    save(grammar, out / PCFG_FILE)


def as_sentences(trees: list[Phrase]) -> list[ConlluSentence]:
    """The tagged words, for the tokenizer and morph to learn from. The tag is the XPOS."""
    leaves = [leaf for tree in trees for leaf in tree.leaves()]
    counts, sizes = Counter(leaf.word for leaf in leaves), Counter(leaf.label for leaf in leaves)
    once = Counter(leaf.label for leaf in leaves if counts[leaf.word] == 1)

    def token(leaf: Phrase) -> ConlluToken:
        # Morph guesses only the tags of content words.
        upos = "NOUN" if once[leaf.label] >= OPEN_CLASS * sizes[leaf.label] else "X"
        word = ConlluWord(leaf.word, leaf.word, upos, leaf.label, "_", 0, "root", "_")
        return ConlluToken(leaf.word, (word,), space_after=True)

    return [ConlluSentence(tuple(map(token, tree.leaves())), {}) for tree in trees]


def _summed(fine: _Counts) -> Counter[Symbol]:
    total = Counter[Symbol]()
    for symbol_counts in fine.words.values():
        total.update(symbol_counts)
    return total


def _add_glue(
    binary: dict[Binary, float], unary: dict[Unary, float], tags: list[str], sentence: str
) -> None:
    """Add rules that can join anything.

    So that no sentence goes unparsed: a flat sentence over any phrases and tags.
    """
    glue, goal, chain = (f"{PART} ",), ("",), ("", sentence)
    tops = sorted(
        {top for top, _, _ in unary if top[0][:1] not in ("", PART)} | {(t,) for t in tags}
    )
    for tag in tags:
        unary[(tag,), (tag,), ()] += GLUE
        unary[goal, (tag,), chain] += GLUE
        unary[glue, (tag,), ()] += 1
    unary[glue, glue, ()] += 1
    unary[goal, glue, chain] += GLUE
    for right in tops:
        binary[glue, glue, right] += 1


def _numbered(binary: dict[Binary, float], unary: dict[Unary, float]) -> dict[Symbol, int]:
    symbols = {symbol for rule in binary for symbol in rule} | {s for r in unary for s in r[:2]}
    return {symbol: index for index, symbol in enumerate(sorted(symbols))}


def _weighted(rules: list[list[int]], counts: list[float], width: int) -> tuple[Ints, Floats]:
    """The rules, and each one's share among those with its parent."""
    table = np.array(rules, np.int32).reshape(-1, width)
    return table, np.array(counts) / np.bincount(table[:, 0], counts)[table[:, 0]]
