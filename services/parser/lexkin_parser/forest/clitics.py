"""Forms whose lemma only the tree can tell: `'s` in `she's left it` and in `it's left`.

The treebank has few of the short form, but many of the full ones, and they share their syntax.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

import numpy as np

from lexkin_parser.network.vocabulary import category_of
from lexkin_shared.linguistics.plain_forms import plain
from lexkin_shared.payloads.forest import ROOT, Forest
from lexkin_shared.treebanks.conllu import ConlluSentence

FILE = "clitics.bin"
MIN_COUNT, MIN_SHARE = 3, 0.9  # for a lemma to be a form's, and for a use to settle it
_LIKELY = -0.5  # the context score of an arc that the best tree nearly always has

Sibling = tuple[
    bool, str
]  # another dependent of the head: whether it comes later, and its relation


@dataclass(frozen=True)
class Clitics:
    readings: dict[str, dict[str, list[str]]]  # form → use → [lemma, its usual tag]

    @classmethod
    def learn(cls, treebank: list[ConlluSentence]) -> "Clitics":
        tags: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
        uses: dict[str, Counter[str]] = defaultdict(Counter)
        for words in (sentence.words for sentence in treebank):
            for at, word in enumerate(words):
                if word.upos == "AUX" and word.head and "Typo=Yes" not in word.feats:
                    head = words[word.head - 1]
                    siblings = [
                        (i > at, w.relation) for i, w in enumerate(words) if w.head == word.head
                    ]
                    tags[plain(word.form).lower()][word.lemma][
                        f"AUX\t{word.xpos}\t{word.feats}"
                    ] += 1
                    for use in _uses(f"{head.upos}\t{head.xpos}", word.relation, siblings):
                        uses[use][word.lemma] += 1
        readings: dict[str, dict[str, list[str]]] = defaultdict(dict)
        for form, by_lemma in tags.items():
            rivals = [lemma for lemma, counts in by_lemma.items() if counts.total() >= MIN_COUNT]
            for use, seen in uses.items() if len(rivals) > 1 else ():
                best = max(rivals, key=seen.__getitem__)
                if seen[best] >= max(MIN_COUNT, MIN_SHARE * sum(seen[lemma] for lemma in rivals)):
                    readings[form][use] = [best, by_lemma[best].most_common(1)[0][0]]
        return cls(dict(readings))

    def settle(self, forest: Forest) -> Forest:
        """Give each such node the lemma that goes with its likeliest arc."""
        words, heads, dependents = forest.words, forest.arc_head_node, forest.arc_dependent
        is_open = np.array([tag.startswith("AUX\t") for tag in words.tags], np.bool_)[words.tag]
        tables = {
            form: self.readings.get(plain(words.forms[form]).lower(), {})
            for form in np.unique(words.form[is_open]).tolist()
        }
        is_open &= np.isin(words.form, [form for form, table in tables.items() if table])
        arcs = np.flatnonzero(is_open[dependents] & (heads != ROOT))
        arcs = arcs[np.argsort(forest.arc_context[arcs] + forest.node_score[heads[arcs]])]
        siblings = defaultdict(list)
        for arc in np.flatnonzero(np.isin(heads, heads[arcs]) & (forest.arc_context > _LIKELY)):
            siblings[heads[arc]].append(
                (words.start[dependents[arc]], forest.relations[forest.arc_relation[arc]])
            )
        lemma, tag, lemmas, tags = (
            words.lemma.copy(),
            words.tag.copy(),
            [*words.lemmas],
            [*words.tags],
        )
        for node, arc in dict(zip(dependents[arcs], arcs, strict=True)).items():
            others = [
                (start > words.start[node], relation) for start, relation in siblings[heads[arc]]
            ]
            uses = _uses(
                category_of(tags[tag[heads[arc]]]),
                forest.relations[forest.arc_relation[arc]],
                others,
            )
            settled = next(filter(None, map(tables[words.form[node]].get, uses)), None)
            if settled and settled[0] != lemmas[lemma[node]]:
                lemma[node] = len(lemmas)
                lemmas.append(settled[0])
                if category_of(settled[1]) != category_of(tags[tag[node]]):
                    if settled[1] not in tags:
                        tags.append(settled[1])
                    tag[node] = tags.index(settled[1])
        return replace(forest, words=replace(words, lemma=lemma, tag=tag, lemmas=lemmas, tags=tags))


def _uses(head: str, relation: str, siblings: list[Sibling]) -> tuple[str, str]:
    """Two descriptions of a use. The first does not rest on the relation's subtype."""
    has_object = any(name == "obj" for _, name in siblings)
    followed = any(later and name.partition(":")[0] in ("aux", "cop") for later, name in siblings)
    broad = f"{head} {relation.partition(':')[0]} {bool(has_object)} {bool(followed)}"
    return broad, f"{broad} {relation}"
