"""Score phrase-structure trees as evalb does, with every word and its punctuation kept."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from lexkin_shared.treebanks.brackets import Phrase


@dataclass(frozen=True)
class Brackets:
    """evalb's scores. In percent, but for the first and the crossings."""

    sentences: int
    recall: float
    precision: float
    f1: float
    complete_match: float
    average_crossing: float
    no_crossing: float
    tagging_accuracy: float


def brackets_of(tree: Phrase) -> Iterator[tuple[str, int, int]]:
    """Each labelled bracket with its extent. Neither the tags nor the unlabelled top count."""
    return ((phrase.label, start, stop) for phrase, start, stop in tree.spans() if phrase.label)


def score(gold: list[Phrase], found: list[Phrase]) -> Brackets:
    sums = Counter[str]()
    for right, parsed in zip(gold, found, strict=True):
        expected, made = Counter(brackets_of(right)), Counter(brackets_of(parsed))
        crossing = sum(
            any(a < start < b < stop or start < a < stop < b for _, a, b in expected)
            for _, start, stop in made.elements()
        )
        tags = [a.label == b.label for a, b in zip(right.leaves(), parsed.leaves(), strict=True)]
        sums.update(
            gold=expected.total(),
            made=made.total(),
            both=(expected & made).total(),
            whole=expected == made,
            crossing=crossing,
            clean=not crossing,
            words=len(tags),
            tags=sum(tags),
        )

    def percent(part: float, whole: float) -> float:
        return round(100 * part / max(whole, 1), 2)

    return Brackets(
        sentences=len(gold),
        recall=percent(sums["both"], sums["gold"]),
        precision=percent(sums["both"], sums["made"]),
        f1=percent(2 * sums["both"], sums["gold"] + sums["made"]),
        complete_match=percent(sums["whole"], len(gold)),
        average_crossing=round(sums["crossing"] / len(gold), 2),
        no_crossing=percent(sums["clean"], len(gold)),
        tagging_accuracy=percent(sums["tags"], sums["words"]),
    )
