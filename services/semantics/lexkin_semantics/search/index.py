"""A run's index, open for reading: memory-mapped columns with one row a word, and posting lists.

A *type* is a distinct lemma, form and tag. Each word's type gives all three, and each type has a
list of the places where it stands.
"""

import json
from collections.abc import Iterator
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np
import pyarrow
from pyarrow import compute

from lexkin_semantics.search.lexicon import Lexicon
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import IndexFiles
from lexkin_shared.arrays.columns import Flags, Ints, intern
from lexkin_shared.errors import WorkspaceError

FORMAT = 1
NO_WORD = -1
ATTRIBUTES = ("word", "lemma", "upos", "xpos", "feats", "deprel")
DERIVED = ("lc", "lemma_lc", "lempos", "lempos_lc")  # Sketch Engine's, made when they are asked for
ALIASES = {"tag": "xpos", "pos": "xpos"}
ALL_ATTRIBUTES = (*ATTRIBUTES, "tag", *DERIVED)  # as they are offered
# What `lempos` adds to a lemma, as in Sketch Engine's English corpora. All others have `-x`.
LEMPOS = {
    **{"NOUN": "-n", "PROPN": "-n", "VERB": "-v", "AUX": "-v", "ADJ": "-j", "ADV": "-a"},
    **{"ADP": "-i", "SCONJ": "-i", "CCONJ": "-c", "PRON": "-d", "NUM": "-m"},
}

_Column = TypeVar("_Column", Flags, Ints)
Rows = slice | Ints  # of the columns


class Index:
    def __init__(self, files: IndexFiles) -> None:
        self._files = files
        facts = json.loads(files.facts.read_bytes())
        if facts["format"] != FORMAT:
            raise WorkspaceError(f"{files.folder} has format {facts['format']}; upgrade lexkin")
        self.type, self.category, self.arc, self.head, self._postings = map(
            files.open, ("type", "category", "arc", "head", "postings")
        )  # a head is an offset from its dependent, and 0 for the root
        self.type_form, self.type_lemma, self.type_tag, self.type_word = (
            files.open(f"type-{name}") for name in ("form", "lemma", "tag", "word")
        )
        self.sentences, self.quality = files.open("sentences"), files.open("quality")
        # A stretch is a document, or a part of one whose other part was parsed on a later try.
        self.stretches = files.open("stretches")
        self.stretch_document = files.open("stretch-document")
        self.batch_words = np.array(facts["batch_words"], np.int64)
        self.batch_sentences = np.array(facts["batch_sentences"], np.int64)
        self.size = len(self.type)
        self.lexicons = {"word": Lexicon(files, "form"), "lemma": Lexicon(files, "lemma")}
        self._type_postings = files.open("type-postings")
        self._value_types = {"word": files.open("form-types"), "lemma": files.open("lemma-types")}
        self._types_by_form = files.open("types-by-form")
        self.tags: list[str] = facts["tags"]
        self.arcs: list[str] = facts["arcs"]
        self.links = [name.split("\t")[1] for name in facts["arcs"]]  # by arc
        # By attribute: each category's, tag's or arc's value, and the values.
        self.coded = {
            name: intern(entry.split("\t")[part] for entry in facts[table])
            for name, table, part in (
                ("upos", "categories", 0),
                ("xpos", "categories", 1),
                ("feats", "tags", 2),
                ("deprel", "arcs", 0),
            )
        }
        self._derived: dict[str, tuple[Ints, Any]] = {}

    @cached_property
    def type_counts(self) -> Ints:
        return np.asarray(np.diff(self._type_postings.astype(np.int64)))

    def strings(self, attribute: str) -> Any:
        """An attribute's values, as an Arrow array."""
        if attribute in self.lexicons:
            return self.lexicons[attribute].strings
        if attribute in DERIVED:
            return self._derive(attribute)[1]
        return pyarrow.array(self.coded[attribute][1], pyarrow.string())

    def values(self, attribute: str, rows: Rows) -> Ints:
        """These words' values of an attribute, as places in its `strings`."""
        if attribute in self.lexicons or attribute in DERIVED:
            return self.type_values(attribute)[self.type[rows]]
        if attribute == "feats":
            return self.coded[attribute][0][self.type_tag[self.type[rows]]]
        return self.coded[attribute][0][
            (self.arc if attribute == "deprel" else self.category)[rows]
        ]

    def type_values(self, attribute: str) -> Ints:
        """By type: its form, its lemma or a derived attribute, as a place in `strings`."""
        if attribute in DERIVED:
            return self._derive(attribute)[0]
        return self.type_form if attribute == "word" else self.type_lemma

    def _derive(self, attribute: str) -> tuple[Ints, Any]:
        if attribute not in self._derived:
            if attribute == "lempos":
                endings = [LEMPOS.get(tag.partition("\t")[0], "-x") for tag in self.tags]
                lemmas = self.strings("lemma").take(self.type_lemma)
                by_type = pyarrow.array(endings, pyarrow.string()).take(self.type_tag)
                texts = compute.binary_join_element_wise(lemmas, by_type, "")
                ids: Rows = slice(None)
            else:
                base = "word" if attribute == "lc" else attribute.removesuffix("_lc")
                texts, ids = compute.utf8_lower(self.strings(base)), self.type_values(base)
            coded = texts.dictionary_encode()
            self._derived[attribute] = coded.indices.to_numpy()[ids], coded.dictionary
        return self._derived[attribute]

    def types_with(self, attribute: str, values: Ints) -> Ints:
        """The types that have one of these forms or lemmas."""
        offsets = self._value_types[attribute]
        found = ranges(offsets[values], offsets[values + 1])
        return self._types_by_form[found].astype(np.int64) if attribute == "word" else found

    def count(self, types: Ints) -> int:
        return int((self._type_postings[types + 1] - self._type_postings[types]).sum())

    def places(self, types: Ints, most: int | None = None) -> Ints:
        """Where the types stand, in order. With `most`, only the first places."""
        start, stop = (self._type_postings[at].astype(np.int64) for at in (types, types + 1))
        stop = stop if most is None else np.minimum(stop, start + most)
        found = self._postings[ranges(start, stop)]
        found.sort()
        return found[:most].astype(np.int64)

    def places_between(self, types: Ints, bounds: Ints) -> Iterator[Ints]:
        """Where a few types stand, from each of the bounds to the next."""
        lists = [self._postings[self._type_postings[t] : self._type_postings[t + 1]] for t in types]
        cuts = [postings.searchsorted(bounds.astype(postings.dtype)) for postings in lists]
        for at in range(len(bounds) - 1):
            parts = [
                postings[cut[at] : cut[at + 1]] for postings, cut in zip(lists, cuts, strict=True)
            ]
            yield np.sort(np.concatenate([np.zeros(0, np.int64), *parts]))

    def sentence_at(self, places: Ints) -> Ints:
        return np.searchsorted(self.sentences, places.astype(self.sentences.dtype), "right") - 1

    def whole_sentences(self, sentences: Ints) -> Ints:
        """The places of all the words of these sentences."""
        return ranges(self.sentences[sentences], self.sentences[sentences + 1])

    @cached_property
    def document_ids(self) -> Any:
        """An Arrow array."""
        return read_table(self._files.documents, ["id"])["id"].combine_chunks()

    def document_at(self, places: Ints) -> Ints:
        return self.stretch_document[np.searchsorted(self.stretches, places, "right") - 1]

    def in_documents(self, by_document: _Column, start: int, stop: int) -> _Column:
        """For the words `start:stop`: their document's figure."""
        first, last = np.searchsorted(self.stretches, [start + 1, stop])
        sizes = np.diff(self.stretches[first - 1 : last + 1].clip(start, stop))
        return cast(_Column, np.repeat(by_document[self.stretch_document[first - 1 : last]], sizes))


def ranges(starts: Ints, stops: Ints) -> Ints:
    """All the numbers of the ranges `start:stop`, one range after another."""
    starts = starts.astype(np.int64)
    sizes = stops.astype(np.int64) - starts
    ends = np.cumsum(sizes)
    return np.asarray(
        np.repeat(starts - ends + sizes, sizes) + np.arange(ends[-1] if len(ends) else 0)
    )
