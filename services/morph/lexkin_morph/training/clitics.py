"""Clitics induced from a treebank's multiword tokens: the small words at a host's two ends."""

import math
from collections import Counter
from dataclasses import dataclass

from lexkin_morph.training.induction import change_of
from lexkin_morph.training.lexicon import form_key
from lexkin_shared.treebanks.conllu import ConlluSentence

MIN_HOSTS = 2
MIN_SHARE = 0.004  # of the distinct tokens that start or end with its letters

Clitic = tuple[str, tuple[str, ...]]  # as written; the words, of which one is the host's edge


@dataclass(frozen=True)
class Clitics:
    """Each one's cost is the log-odds against it, among the tokens that have its letters."""

    before: dict[Clitic, float]
    after: dict[Clitic, float]


def induce_clitics(treebank: list[ConlluSentence]) -> Clitics:
    tokens = dict.fromkeys(
        (form_key(token.form), tuple(form_key(word.form) for word in token.words))
        for sentence in treebank
        for token in sentence.tokens
    )
    before, after = Counter[Clitic](), Counter[Clitic]()
    for form, words in tokens:
        host = words.index(max(words, key=len))
        if len(words) == 1 or not (found := _around(form, words, host)):
            continue
        lead, start, tail, end = found
        if host > 0 and start:
            before[start, (*words[:host], lead)] += 1
        if host < len(words) - 1 and end:
            after[end, (tail, *words[host + 1 :])] += 1
    starts = Counter(form[:cut] for form, _ in tokens for cut in range(1, len(form) - 1))
    ends = Counter(form[cut:] for form, _ in tokens for cut in range(2, len(form)))
    return Clitics(_costs(before, starts), _costs(after, ends))


def _around(form: str, words: tuple[str, ...], host: int) -> tuple[str, ...] | None:
    """What the host and the token have before their common part, and after it."""
    if "".join(words) == form:
        return "", "".join(words[:host]), "", "".join(words[host + 1 :])
    found = change_of(words[host], form)
    return found and tuple(found[1])


def _costs(hosts: Counter[Clitic], chances: Counter[str]) -> dict[Clitic, float]:
    return {
        clitic: math.log((max(chances[clitic[0]] - count, 0) + 1) / count)
        for clitic, count in hosts.items()
        if count >= max(MIN_HOSTS, MIN_SHARE * chances[clitic[0]])
    }
