"""CoNLL-U as a corpus: its sentences as text, or as trees to keep."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice

from lexkin.inputs.metadata import Comments, of_comments
from lexkin.inputs.records import WHOLE_FILE, Document, Problem, Record, Skip
from lexkin.inputs.sources import Source
from lexkin_shared.errors import InputError
from lexkin_shared.payloads.batching import packed
from lexkin_shared.payloads.submission import Mode
from lexkin_shared.treebanks.conllu import ConlluSentence, check_tree, read_sentences
from lexkin_shared.treebanks.gold import GoldText


def records(source: Source) -> Iterator[Record]:
    """Yield a CoNLL-U file's documents.

    A malformed sentence is skipped, and the rest of its document is kept.
    """
    text, keep_trees = source.text, source.options.keep_trees
    skips: list[Skip] = []
    start: tuple[int, str | None] = (WHOLE_FILE, None)

    def sentences() -> Iterator[tuple[tuple[int, str | None], str, Comments]]:
        nonlocal start
        numbered = enumerate(((line or "").rstrip("\r\n") + "\n" for line in text.lines()), 1)
        for is_block, group in groupby(numbered, key=lambda item: bool(item[1].strip())):
            if not is_block:
                continue
            numbers, lines = zip(*group, strict=True)
            if found := re.search(r"(?m)^# *newdoc\b(?: id *= *(.*\S))?", "".join(lines)):
                start = (numbers[0], found[1])
            try:
                for sentence in read_sentences(lines, "", numbers[0]):
                    chunk = _as_tree(sentence, lines) if keep_trees else _as_line(sentence)
                    yield start, chunk, sentence.comments
            except InputError as error:
                skips.append(Skip(numbers[0], Problem.MALFORMED, str(error).lstrip(", ")))

    for (line, id_), in_document in groupby(sentences(), key=lambda item: item[0]):
        first = list(islice(in_document, 2))
        fields = of_comments(first[0][2], first[1][2] if first[1:] else {})
        chunks = (chunk for _, chunk, _ in chain(first, in_document))
        yield Document(line, chunks, id_, Mode.TREES if keep_trees else Mode.LINES, fields)
    yield from skips


def tree_pieces(blocks: Iterable[str]) -> Iterator[tuple[int, str, str]]:
    """(offset, text, CoNLL-U) for runs of sentences."""
    offset = 0
    for group in packed(blocks, len):
        trees = "".join(group)
        text = GoldText.of(list(read_sentences(trees.split("\n"), ""))).source.joined
        yield offset, text, trees
        offset += len(text)


def _as_line(sentence: ConlluSentence) -> str:
    return f"\n{sentence.text}\n" if sentence.starts_paragraph else f"{sentence.text}\n"


def _as_tree(sentence: ConlluSentence, lines: tuple[str, ...]) -> str:
    check_tree(sentence, "the tree")
    return "".join(lines) + "\n"
