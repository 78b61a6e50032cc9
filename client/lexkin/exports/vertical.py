"""The corpus with one word a line, as Sketch Engine and the Corpus Workbench read it."""

import re
from collections.abc import Iterator
from itertools import pairwise
from xml.sax.saxutils import escape

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.examples.concordance import source_of
from lexkin_semantics.store.tree_files import read_trees
from lexkin_shared.payloads.chart import Gap
from lexkin_shared.payloads.forest import Trees


def vertical(corpus: Corpus) -> Iterator[str]:
    """Columns: word, lemma, upos, xpos, feats, id, head and deprel."""
    metadata, open_document, in_paragraph = corpus.metadata, None, False
    names = _attribute_names(metadata.names)
    for batch, first in zip(corpus.finished.batches, corpus.index.batch_words, strict=False):
        trees = read_trees(corpus.run.trees(batch.name), source_of(corpus, batch.name))
        documents = corpus.index.document_at(first + trees.sentences[:-1]).tolist()
        for document, (lines, ends) in zip(documents, _sentences(trees), strict=True):
            if document != open_document:
                yield from _closing(in_paragraph, open_document is not None)
                fields = {"id": metadata.ids[document].as_py(), **metadata.of(document)}
                pairs = (f' {names[name]}="{_quoted(value)}"' for name, value in fields.items())
                yield f"<doc{''.join(pairs)}>\n"
                open_document, in_paragraph = document, False
            if not in_paragraph:
                yield "<p>\n"
            yield f"<s>\n{lines}</s>\n"
            yield from _closing(ends, False)
            in_paragraph = not ends
    yield from _closing(in_paragraph, open_document is not None)


def _closing(paragraph: bool, document: bool) -> Iterator[str]:
    if paragraph:
        yield "</p>\n"
    if document:
        yield "</doc>\n"


def _attribute_names(fields: list[str]) -> dict[str, str]:
    """A name for each field that both tools take: small ASCII letters, digits and `_`."""
    names: dict[str, str] = {}
    for field in fields:
        name = re.sub(r"^(?![a-z])", "f", re.sub(r"[^a-z0-9]+", "_", field.lower()))
        while name in names.values():
            name += "_"
        names[field] = name
    return names


def _quoted(value: str) -> str:
    return escape(re.sub(r"[\x00-\x1f\x85\u2028\u2029]", " ", value), {'"': "&quot;"})


def _sentences(trees: Trees) -> Iterator[tuple[str, bool]]:
    """Each sentence's lines, and whether it ends its paragraph."""
    words, heads = trees.words, trees.head.tolist()
    tables = words.forms, words.lemmas, words.tags, trees.relations
    ids = words.form, words.lemma, words.tag, trees.relation
    forms, lemmas, tags, relations = (
        [shown[at] for at in column.tolist()]
        for shown, column in zip(([escape(text) for text in t] for t in tables), ids, strict=True)
    )
    gaps, parts = (words.gap & (Gap.FORCED - 1)).tolist(), [*words.part.tolist(), 0]
    for start, stop in pairwise(trees.sentences.tolist()):
        lines = (
            f"{forms[at]}\t{lemmas[at]}\t{tags[at]}\t"
            f"{at - start + 1}\t{heads[at]}\t{relations[at]}\n"
            + ("<g/>\n" if at + 1 < stop and (gaps[at] == Gap.NONE or parts[at + 1] > 1) else "")
            for at in range(start, stop)
        )
        yield "".join(lines), gaps[stop - 1] == Gap.PARAGRAPH
