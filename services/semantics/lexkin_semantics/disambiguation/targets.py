"""Which words of a sentence get a sense, and under which of WordNet's entries."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lexkin_semantics.disambiguation.evidence import Target
from lexkin_semantics.disambiguation.wordnet import PARTS, WordNet
from lexkin_shared.treebanks.conllu import ConlluWord

MAX_TERM = 3  # words


@dataclass(frozen=True)
class Marked:
    """A word of an evaluation set."""

    form: str
    lemma: str
    upos: str
    id: str  # empty unless its sense is asked for


def targets_in(wordnet: WordNet, sentence: int, words: list[ConlluWord]) -> Iterator[Target]:
    """The words that WordNet has. A phrasal verb or a compound is one target, on its head."""
    found, absorbed = {}, set[int]()
    for at in reversed(range(len(words))):
        if at in absorbed or words[at].upos not in PARTS:
            continue
        for lemma, others in _entries(words, at):
            if senses := wordnet.senses(lemma, PARTS[words[at].upos]):
                found[at] = Target(sentence, words, at, lemma, senses)
                absorbed.update(others)
                break
    return (found[at] for at in sorted(found) if at not in absorbed)


def marked_targets(
    wordnet: WordNet, sentence: int, marked: list[Marked], words: list[ConlluWord]
) -> Iterator[tuple[Target, str]]:
    """The targets of an evaluation set, with their ids. The set's own lemmas and tags are kept."""
    start = 0
    for word in marked:
        spanned = range(start, start := start + len(word.form.split()))
        at = next(i for i in spanned if (words[i].head or 0) - 1 not in spanned)
        lemma = word.lemma.lower().replace(" ", "_")
        senses = wordnet.senses(lemma, PARTS.get(word.upos, ""))
        if senses and (word.id or words[at].upos in PARTS):
            yield Target(sentence, words, at, lemma, senses), word.id


def _entries(words: list[ConlluWord], at: int) -> Iterator[tuple[str, Sequence[int]]]:
    """What WordNet may call a word, longest first, with the other words that this takes in."""
    lemma = words[at].lemma.lower()
    for index, word in enumerate(words):
        if word.head == at + 1 and word.relation == "compound:prt":
            yield f"{lemma}_{word.lemma.lower()}", [index]
    for start in range(max(at - MAX_TERM + 1, 0), at):
        before = words[start:at]
        if all(
            w.relation in ("compound", "amod") and start < (w.head or 0) <= at + 1 for w in before
        ):
            yield "_".join([*(word.form.lower() for word in before), lemma]), range(start, at)
    names = [i for i, word in enumerate(words) if word.head == at + 1 and word.relation == "flat"]
    if names:
        yield "_".join([lemma, *(words[i].form.lower() for i in names)]), names
    yield lemma, []
    yield words[at].form.lower(), []
