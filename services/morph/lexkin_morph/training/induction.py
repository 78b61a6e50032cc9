"""Paradigms induced from a treebank's pairs of lemma and form.

A *change* says what a lemma loses and gains at each end: `manger` → `mangeons` is -r +ons. Lemmas
that end alike inflect alike, so each change is weighed after every short ending that it was seen
with. Analysis asks which changes a form's ending suggests; generation, which one a tag takes.
"""

import math
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import NamedTuple

from lexkin_morph.lookup.symbols import Shape, fold, shape
from lexkin_morph.training.lexicon import Entry, form_key, is_slip, lemma_of
from lexkin_shared.linguistics.plain_forms import plain, shared_prefix
from lexkin_shared.linguistics.tags import CONTENT, features_of, with_features
from lexkin_shared.treebanks.conllu import ConlluWord

OPEN_CLASSES = (*CONTENT, "NUM")
CONTEXT = 3  # letters before a change
PER_LETTER = 0.35  # what each letter of a matched ending takes off the cost
MIN_GAIN = 0.1  # a longer context is kept if it lowers the cost by this much
MIN_PREFIXED = 8  # lemmas with the same change at the start
MIN_CELL = 3  # lemmas with a tag, for it to be generated
AGREED = 0.9  # of a change's words must have a feature, for the change to imply it


class Change(NamedTuple):
    lemma_start: str
    form_start: str
    lemma_end: str
    form_end: str


class Rule(NamedTuple):
    change: Change
    context: str
    tag: str
    as_written: bool = False  # the lemma keeps the form's capitals


class Pair(NamedTuple):
    """A distinct word of the treebank. `stem` is what its lemma and form share."""

    lemma: str
    form: str
    stem: str
    change: Change
    tag: str
    shape: Shape
    as_written: bool


@dataclass(frozen=True)
class Paradigms:
    spell: Callable[[str], str]  # a lemma as its forms spell it
    stems: Counter[tuple[str, str]]  # (lemma, UPOS)
    analysing: dict[Rule, float]
    guessing: dict[Shape, dict[Rule, float]]
    generating: dict[Rule, float]
    attested: dict[Entry, float]  # the treebank's own forms, under the tags that are generated
    new_endings: dict[str, float]  # by tag: the cost of a known stem with an ending never seen


def induce(words: list[ConlluWord], is_written: Callable[[str], bool]) -> Paradigms:
    """Learn paradigms from a treebank's lemmas and forms.

    `is_written` says whether written rules cover a tag; those are left to them. So is the rest of a
    part of speech that they mostly cover: no rule should spread the treebank's oddities.
    """
    words = [w for w in words if w.upos in OPEN_CLASSES and not is_slip(w)]
    totals_of = Counter(word.upos for word in words)
    words = [word for word in words if not is_written(word.tag)]
    left = Counter(word.upos for word in words)
    words = [word for word in words if 2 * left[word.upos] > totals_of[word.upos]]
    spell = _speller(words)
    pairs = _pairs(words, spell)
    implied = _implied_tags(pairs)
    analysed = list(dict.fromkeys(p._replace(tag=implied[_kind(p)]) for p in pairs))
    cell = _cells(words)
    cells = list(dict.fromkeys(p._replace(tag=cell[p.tag], as_written=False) for p in pairs))
    priors = _cell_costs(cells)
    counts = Counter((form_key(w.form), lemma_of(w), cell[w.tag]) for w in words)
    totals = Counter((lemma_of(w), cell[w.tag]) for w in words)
    return Paradigms(
        spell=spell,
        stems=Counter((lemma_of(word), word.upos) for word in words),
        analysing=_by_form_ending([pair._replace(as_written=False) for pair in analysed]),
        guessing={
            kind: _by_form_ending([pair for pair in analysed if pair.shape == kind])
            for kind in Shape
        },
        generating=_by_lemma_ending([pair for pair in cells if pair.tag in priors], priors),
        attested={
            entry: priors.get(entry[2], 2.0) - 0.5 * math.log(count / totals[entry[1:]])
            for entry, count in counts.items()
        },
        new_endings=_new_endings(analysed),
    )


def change_of(lemma: str, form: str) -> tuple[str, Change] | None:
    """What two strings share, and how they differ around it. None if they share too little."""
    in_lemma, in_form, size = 0, 0, shared_prefix(lemma, form)
    if size < min(len(lemma), 3):
        match = SequenceMatcher(None, lemma, form, autojunk=False).find_longest_match()
        in_lemma, in_form, size = match if match.size > size else (0, 0, size)
    if size < min(len(lemma), 2):
        return None
    ends = lemma[in_lemma + size :], form[in_form + size :]
    return form[in_form : in_form + size], Change(lemma[:in_lemma], form[:in_form], *ends)


def _speller(words: list[ConlluWord]) -> Callable[[str], str]:
    """A function that spells a lemma as the text would.

    Arabic and Hebrew lemmas may have vowel signs that the text leaves out.
    """

    def unmarked(text: str) -> str:
        return "".join(c for c in fold(text) if unicodedata.category(c) != "Mn") or text

    lemmas, forms = (
        sum(unmarked(text) != fold(text) for text in texts)
        for texts in ([lemma_of(w) for w in words], [plain(w.form) for w in words])
    )
    return unmarked if lemmas > 3 * forms else fold


def _pairs(words: list[ConlluWord], spell: Callable[[str], str]) -> list[Pair]:
    pairs = []
    for written, lemma, tag in dict.fromkeys((plain(w.form), lemma_of(w), w.tag) for w in words):
        if found := change_of(spell(lemma), fold(written)):
            as_written = written != fold(written) and lemma != fold(lemma)
            pairs.append(Pair(spell(lemma), fold(written), *found, tag, shape(written), as_written))
    starts = Counter(start for start, _ in {(pair.change[:2], pair.lemma) for pair in pairs})
    return [p for p in pairs if not any(p.change[:2]) or starts[p.change[:2]] >= MIN_PREFIXED]


def _kind(pair: Pair) -> tuple[Change, str]:
    return pair.change, pair.tag.rpartition("\t")[0]


def _implied_tags(pairs: list[Pair]) -> dict[tuple[Change, str], str]:
    """For each change in a category: the tag with the features that it nearly always has."""
    tags = defaultdict(list)
    for pair in pairs:
        tags[_kind(pair)].append(pair.tag)
    implied = {}
    for kind, kind_tags in tags.items():
        seen = Counter(feature for tag in kind_tags for feature in features_of(tag))
        implied[kind] = with_features(
            kind_tags[0], (f for f in seen if seen[f] >= AGREED * len(kind_tags))
        )
    return implied


def _cells(words: list[ConlluWord]) -> dict[str, str]:
    """Each tag without the features that belong to the lemma, such as a noun's gender."""
    tags = defaultdict(set)
    for word in words:
        tags[word.upos, lemma_of(word)].add(word.tag)
    had, varied = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for (upos, _), lemma_tags in tags.items():
        if len(lemma_tags) > 1:
            sets = [features_of(tag) for tag in lemma_tags]
            every, some = set.intersection(*sets), set.union(*sets)
            had.update({(upos, feature.partition("=")[0]) for feature in some})
            varied.update({(upos, feature.partition("=")[0]) for feature in some - every})
    lexical = {name for name, count in had.items() if count >= 20 and varied[name] < 0.15 * count}
    return {
        word.tag: with_features(
            word.tag,
            (f for f in features_of(word.tag) if (word.upos, f.partition("=")[0]) not in lexical),
        )
        for word in {word.tag: word for word in words}.values()
    }


def _cell_costs(cells: list[Pair]) -> dict[str, float]:
    """The cost of each cell of a paradigm. Small, so that a rare cell is still generated."""
    sizes = Counter(tag for tag, _ in dict.fromkeys((pair.tag, pair.lemma) for pair in cells))
    most = max(sizes.values(), default=1)
    return {tag: 0.2 * math.log(most / size) for tag, size in sizes.items() if size >= MIN_CELL}


def _rules(pairs: Iterable[Pair]) -> Counter[Rule]:
    return Counter(
        Rule(pair.change, pair.stem[len(pair.stem) - size :], pair.tag, pair.as_written)
        for pair in pairs
        for size in range(min(CONTEXT, len(pair.stem) - 1) + 1)
    )


def _endings(text: str, starts: set[str]) -> Iterator[tuple[str, str]]:
    for start in starts:
        if text.startswith(start):
            yield from ((start, text[cut:]) for cut in range(len(start), len(text) + 1))


def _by_form_ending(pairs: list[Pair]) -> dict[Rule, float]:
    """-log P(change and tag | the form's ending), less a bonus for a long ending."""
    pairs = list(dict.fromkeys(pair._replace(shape=Shape.LOWER) for pair in pairs))
    starts = {pair.change.form_start for pair in pairs}
    totals = Counter(ending for pair in pairs for ending in _endings(pair.form, starts))
    costs = {}
    for rule, count in _rules(pairs).items():
        start, ending = rule.change.form_start, rule.context + rule.change.form_end
        bonus = PER_LETTER * min(len(start + ending), 6)
        costs[rule] = -math.log((count - 0.5) / (totals[start, ending] + 2)) - bonus
    return _telling(costs)


def _by_lemma_ending(pairs: list[Pair], priors: dict[str, float]) -> dict[Rule, float]:
    """-log P(change | tag and the lemma's ending), with a cost for a short ending."""
    pairs = list(dict.fromkeys(pair._replace(shape=Shape.LOWER) for pair in pairs))
    totals = Counter((p.tag, end) for p in pairs for _, end in _endings(p.lemma, {""}))
    costs = {}
    for rule, count in _rules(pairs).items():
        ending = rule.context + rule.change.lemma_end
        short = 2 * PER_LETTER * max(CONTEXT - len(ending), 0)
        share = (count - 0.5) / (totals[rule.tag, ending] + 0.5)
        costs[rule] = priors[rule.tag] + 0.5 + short - math.log(share)
    return _telling(costs)


def _telling(costs: dict[Rule, float]) -> dict[Rule, float]:
    """The rules that are needed.

    Without the rules that a shorter context makes needless: the cheapest match wins.
    """
    return {
        rule: cost
        for rule, cost in costs.items()
        if all(
            cost < costs[rule._replace(context=rule.context[cut:])] - MIN_GAIN
            for cut in range(1, len(rule.context) + 1)
        )
    }


def _new_endings(pairs: list[Pair]) -> dict[str, float]:
    """Where many endings were seen only once, as in Turkish, many more were not seen at all."""
    endings: dict[str, Counter[Change]] = defaultdict(Counter)
    for pair in pairs:
        endings[with_features(pair.tag, ())][pair.change] += 1
    shares = {
        tag: sum(n == 1 and not change.lemma_end for change, n in changes.items()) / changes.total()
        for tag, changes in endings.items()
        if changes.total() >= 200
    }
    return {tag: -math.log(share) for tag, share in shares.items() if share >= 0.03}
