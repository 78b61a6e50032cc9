"""The measures of the CoNLL 2018 shared task, which compare parses of the same raw text."""

import unicodedata
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from rapidfuzz.distance import LCSseq

from lexkin_shared.errors import InputError
from lexkin_shared.treebanks.conllu import ConlluSentence, ConlluWord

CONTENT_RELATIONS = frozenset(
    "nsubj obj iobj csubj ccomp xcomp obl vocative expl dislocated advcl advmod discourse "
    "nmod appos nummod acl amod conj fixed flat compound list parataxis orphan goeswith "
    "reparandum root dep".split()
)
FUNCTION_RELATIONS = frozenset({"aux", "cop", "mark", "det", "clf", "case", "cc"})
UNIVERSAL_FEATURES = frozenset(
    "PronType NumType Poss Reflex Foreign Abbr Gender Animacy Number Case Definite Degree "
    "VerbForm Mood Tense Aspect Voice Evident Polarity Person Polite".split()
)

Span = tuple[int, int]  # in the text without its spaces


@dataclass(frozen=True)
class Score:
    right: int
    gold: int
    system: int

    @property
    def f1(self) -> float:
        return 200 * self.right / (self.gold + self.system) if self.right else 0.0


@dataclass(eq=False)
class Placed:
    word: ConlluWord
    span: Span  # its token's
    in_multiword: bool
    relation: str
    feats: str
    head: "Placed | None" = None
    function_words: list["Placed"] = field(default_factory=list)


@dataclass
class Document:
    text: str
    tokens: list[Span]
    sentences: list[Span]
    words: list[Placed]

    @classmethod
    def of(cls, sentences: list[ConlluSentence]) -> "Document":
        document, forms, length = cls("", [], [], []), [], 0
        for sentence in sentences:
            start, words = length, []
            for token in sentence.tokens:
                forms.append("".join(c for c in token.form if unicodedata.category(c) != "Zs"))
                span, length = (length, length + len(forms[-1])), length + len(forms[-1])
                document.tokens.append(span)
                words += [_placed(word, span, len(token.words) > 1) for word in token.words]
            for placed in words:
                if placed.word.head:
                    placed.head = words[placed.word.head - 1]
                    if placed.relation in FUNCTION_RELATIONS:
                        placed.head.function_words.append(placed)
            document.sentences.append((start, length))
            document.words += words
        document.text = "".join(forms)
        return document


def score(
    gold_sentences: list[ConlluSentence], system_sentences: list[ConlluSentence]
) -> dict[str, Score]:
    gold, system = Document.of(gold_sentences), Document.of(system_sentences)
    if gold.text != system.text:
        raise InputError("the parsed text differs from the gold text, which must be in NFC")
    pairs = _align(gold.words, system.words)
    # Both sides name a word by the gold word that it is aligned with.
    twin: dict[Placed | None, Hashable] = {None: None, **{g: g for g in gold.words}}
    twin |= {s: g for g, s in pairs}

    def arc(p: Placed, *_: object) -> Hashable:
        return twin.get(p.head, "unaligned"), p.relation

    def lemma(p: Placed, g: Placed) -> Hashable:
        return p.word.lemma if g.word.lemma != "_" else "_"

    def morphology(p: Placed) -> Hashable:
        return p.word.upos, p.feats

    def function_words(p: Placed) -> Hashable:
        return tuple(
            (twin.get(c, "unaligned"), c.relation, morphology(c)) for c in p.function_words
        )

    def measure(key: Callable[[Placed, Placed], Hashable], content_only: bool = False) -> Score:
        def counts(p: Placed) -> bool:
            return not content_only or p.relation in CONTENT_RELATIONS

        right = sum(counts(g) and key(g, g) == key(s, g) for g, s in pairs)
        return Score(right, sum(map(counts, gold.words)), sum(map(counts, system.words)))

    def spans(ours: list[Span], theirs: list[Span]) -> Score:
        return Score(len(set(ours) & set(theirs)), len(ours), len(theirs))

    return {
        "Tokens": spans(gold.tokens, system.tokens),
        "Sentences": spans(gold.sentences, system.sentences),
        "Words": measure(lambda p, g: None),
        "UPOS": measure(lambda p, g: p.word.upos),
        "XPOS": measure(lambda p, g: p.word.xpos),
        "UFeats": measure(lambda p, g: p.feats),
        "AllTags": measure(lambda p, g: (p.word.xpos, morphology(p))),
        "Lemmas": measure(lemma),
        "UAS": measure(lambda p, g: twin.get(p.head, "unaligned")),
        "LAS": measure(arc),
        "CLAS": measure(arc, content_only=True),
        "MLAS": measure(lambda p, g: (arc(p), morphology(p), function_words(p)), content_only=True),
        "BLEX": measure(lambda p, g: (arc(p), lemma(p, g)), content_only=True),
    }


def _placed(word: ConlluWord, span: Span, in_multiword: bool) -> Placed:
    feats = sorted(f for f in word.feats.split("|") if f.partition("=")[0] in UNIVERSAL_FEATURES)
    return Placed(word, span, in_multiword, word.relation.partition(":")[0], "|".join(feats))


def _align(gold: list[Placed], system: list[Placed]) -> list[tuple[Placed, Placed]]:
    """Pair gold words with the system's.

    Plain tokens by their place; around multiword tokens, by the longest run of equal forms.
    """
    pairs, g, s = [], 0, 0
    while g < len(gold) and s < len(system):
        if gold[g].in_multiword or system[s].in_multiword:
            (g0, s0), (g, s) = _multiword_stretch(gold, system, g, s)
            ours, theirs = ([p.word.form.lower() for p in ps] for ps in (gold[g0:g], system[s0:s]))
            for block in LCSseq.editops(ours, theirs).as_matching_blocks():
                pairs += [
                    (gold[g0 + block.a + i], system[s0 + block.b + i]) for i in range(block.size)
                ]
        elif gold[g].span == system[s].span:
            pairs.append((gold[g], system[s]))
            g, s = g + 1, s + 1
        elif gold[g].span[0] <= system[s].span[0]:
            g += 1
        else:
            s += 1
    return pairs


def _multiword_stretch(
    gold: list[Placed], system: list[Placed], g: int, s: int
) -> tuple[Span, Span]:
    """The indexes at which both sides enter a stretch of multiword tokens, and leave it."""
    if gold[g].in_multiword:
        end = gold[g].span[1]
        s += not system[s].in_multiword and system[s].span[0] < gold[g].span[0]
    else:
        end = system[s].span[1]
        g += gold[g].span[0] < system[s].span[0]
    entry = (g, s)

    def within(words: list[Placed], i: int) -> bool:
        if i >= len(words):
            return False
        return words[i].span[0] < end if words[i].in_multiword else words[i].span[1] <= end

    while within(gold, g) or within(system, s):
        if g < len(gold) and (s >= len(system) or gold[g].span[0] <= system[s].span[0]):
            taken, g = gold[g], g + 1
        else:
            taken, s = system[s], s + 1
        end = max(end, taken.span[1]) if taken.in_multiword else end
    return entry, (g, s)
