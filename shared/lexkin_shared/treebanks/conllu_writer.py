"""Trees as CoNLL-U."""

import itertools
import unicodedata
from collections.abc import Iterable, Iterator

import numpy as np

from lexkin_shared.linguistics.plain_forms import clean
from lexkin_shared.payloads.chart import Gap
from lexkin_shared.payloads.forest import Trees
from lexkin_shared.treebanks.conllu import ConlluSentence, read_sentences

_FORCED = "ForcedSplit=Yes"
_MISC = {
    Gap.NONE: "SpaceAfter=No",
    Gap.NONE | Gap.FORCED: f"{_FORCED}|SpaceAfter=No",
    Gap.SPACE | Gap.FORCED: _FORCED,
}
_MISC_BY_GAP = [_MISC.get(gap, "_") for gap in range(2 * Gap.FORCED)]
_SPACE_BY_GAP = ["" if "SpaceAfter" in misc else " " for misc in _MISC_BY_GAP]


class ConlluWriter:
    """Numbers the sentences, and marks documents and paragraphs, across batches."""

    def __init__(self) -> None:
        self._sentences = 0
        self._in_paragraph = False
        self._document: str | None = None

    def format(self, trees: Trees) -> str:
        words, source = trees.words, trees.source
        firsts, lasts = trees.sentences[:-1], trees.sentences[1:] - 1
        pieces = source.piece_at(words.start[firsts]).tolist()
        ends_paragraph = (words.gap[lasts] == Gap.PARAGRAPH).tolist()
        blocks, previous = [], -1
        for at, (text, rows) in enumerate(sentence_rows(trees)):
            piece, ends, name, more = pieces[at], ends_paragraph[at], "", ""
            if trees.rank and trees.probability:
                name = f"-{trees.rank[at]}"
                comments = rank_comments(trees.rank[at], trees.probability[at])
                more = "".join(f"# {key} = {value}\n" for key, value in comments.items())
                if trees.rank[at] > 1:
                    header = f"# sent_id = {self._sentences}{name}\n# text = {text}\n{more}"
                    blocks.append(f"{header}{rows}\n")
                    continue
            if source.ids[piece] != self._document or (
                piece != previous and not source.offsets[piece]
            ):
                self._document, self._in_paragraph = source.ids[piece], False
                blocks.append(f"# newdoc id = {clean(source.ids[piece]) or '_'}\n")
            if not self._in_paragraph:
                blocks.append("# newpar\n")
            self._sentences += 1
            blocks.append(f"# sent_id = {self._sentences}{name}\n# text = {text}\n{more}{rows}\n")
            previous, self._in_paragraph = piece, not ends
        return "".join(blocks)


def as_sentences(batches: Iterable[Trees]) -> Iterator[ConlluSentence]:
    """The trees as the sentences that a reader of their CoNLL-U would get."""
    for block in map(ConlluWriter().format, batches):
        yield from read_sentences(block.split("\n"), "output")


def rank_comments(rank: int, probability: float) -> dict[str, str]:
    return {"rank": str(rank), "probability": f"{probability:.6g}"}


def with_misc(misc: str, name: str, value: str) -> str:
    """The MISC column with this item, in place of any of that name. No value only removes it."""
    items = [item for item in misc.split("|") if item != "_" and not item.startswith(f"{name}=")]
    return "|".join([f"{name}={value}", *items] if value else items) or "_"


def sentence_rows(trees: Trees) -> Iterator[tuple[str, str]]:
    """Each sentence's text, and its rows."""
    words, joined = trees.words, trees.source.joined
    sizes = np.diff(trees.sentences)
    number = np.arange(len(words.form)) - np.repeat(trees.sentences[:-1], sizes) + 1
    numerals = np.array([str(n) for n in range(int(sizes.max(initial=0)) + 1)], object)

    def strings(ids: np.ndarray, table: list[str]) -> list[str]:
        return list(np.array(table, object)[ids])

    forms = strings(words.form, words.forms)
    lemmas = [unicodedata.normalize("NFC", lemma) for lemma in words.lemmas]
    columns = (
        numerals[number],
        forms,
        strings(words.lemma, lemmas),
        strings(words.tag, words.tags),
        numerals[trees.head],
        strings(trees.relation, [f"{relation}\t_" for relation in trees.relations]),
        strings(np.where(words.part > 0, Gap.SPACE, words.gap), [f"{m}\n" for m in _MISC_BY_GAP]),
    )
    rows = list(map("\t".join, zip(*columns, strict=True)))
    if words.correction is not None:
        for row in np.flatnonzero(words.correction).tolist():
            start, _, misc = rows[row][:-1].rpartition("\t")
            meant = words.corrections[words.correction[row]]
            rows[row] = f"{start}\t{with_misc(misc, 'CorrectForm', meant)}\n"
    text = list(map(str.__add__, forms, strings(words.gap, _SPACE_BY_GAP)))
    for first in np.flatnonzero(words.part == 1).tolist():
        last = first
        while last + 1 < len(rows) and words.part[last + 1] > 1:
            last += 1
            text[last] = ""
        token, gap = clean(joined[words.start[first] : words.end[first]]), words.gap[first]
        if not joined[words.start[first] : words.end[first]].isprintable():  # as at a line break
            token = "".join(forms[first : last + 1])
        blanks = "\t_" * 7
        span = f"{number[first]}-{number[last]}\t{token}{blanks}\t{_MISC_BY_GAP[gap]}\n"
        rows[first], text[first] = span + rows[first], token + _SPACE_BY_GAP[gap]
    bounds = trees.sentences.tolist()
    for start, stop in itertools.pairwise(bounds):
        yield "".join(text[start:stop]).rstrip(" "), "".join(rows[start:stop])
