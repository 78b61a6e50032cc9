"""Learn from the known words how a form's ending tells its lemma."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from lexkin_morph.lookup.guesses import LONGEST, MIN_STEM, Endings
from lexkin_shared.linguistics.plain_forms import shared_prefix

Change = tuple[str, str]  # the letters to take off, and those to add
UNCHANGED: Change = ("", "")
SHORTER = 1.5  # the votes that the next shorter ending's shares are worth
WHOLE_WORD = 2.0  # the votes of a word that is the whole ending, as `tying` is of `untying`


def learn_endings(examples: dict[int, set[tuple[str, str]]]) -> Endings:
    """`examples` are (form, lemma) by tag, with the bare stems too, which have no ending."""
    tables = [_changes(pairs) for pairs in examples.values()]
    rows: dict[tuple[Change, ...], int] = {}
    endings = {}
    for ending in sorted({"", *(ending for table in tables for ending in table)}):
        ends = [ending[at:] for at in range(len(ending) + 1)]
        row = tuple(next(table[end] for end in ends if end in table) for table in tables)
        endings[ending] = rows.setdefault(row, len(rows))
    return Endings(list(examples), endings, [[list(change) for change in row] for row in rows])


def _changes(pairs: Iterable[tuple[str, str]]) -> dict[str, Change]:
    """The likeliest change for each ending, where it is not the next shorter ending's."""
    votes: dict[str, dict[Change, float]] = defaultdict(lambda: defaultdict(float))
    for form, lemma in sorted(pairs):
        shared = shared_prefix(form, lemma)
        for size in range(1, min(len(form), LONGEST) + 1):
            is_whole = size == len(form) >= MIN_STEM
            change = (form[shared:], lemma[shared:]) if len(form) - shared <= size else UNCHANGED
            votes[form[-size:]][change] += WHOLE_WORD if is_whole else 1
    shares: dict[str, dict[Change, float]] = {"": {UNCHANGED: 1.0}}
    best, table = {"": UNCHANGED}, {"": UNCHANGED}
    for ending in sorted(votes, key=len):
        counts = Counter({change: SHORTER * share for change, share in shares[ending[1:]].items()})
        counts.update(votes[ending])
        total = counts.total()
        shares[ending] = {change: count / total for change, count in counts.most_common(4)}
        best[ending] = next(iter(shares[ending]))
        if best[ending] != best[ending[1:]]:
            table[ending] = best[ending]
    return table
