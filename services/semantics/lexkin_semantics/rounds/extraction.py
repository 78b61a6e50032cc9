"""Extract a batch's final trees, and its rows for the thesaurus's tables, from its forest."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow

from lexkin_semantics.rounds import lemmas
from lexkin_semantics.rounds.given_trees import given_forest
from lexkin_semantics.rounds.m_step import read_e_step
from lexkin_semantics.search.parts import write_part
from lexkin_semantics.store.echoes import echoed, with_echoes
from lexkin_semantics.store.manifest import Manifest
from lexkin_semantics.store.storage import write_scratch
from lexkin_semantics.store.texts import read_rows, read_source
from lexkin_semantics.store.tree_files import repeated, strings, write_trees
from lexkin_semantics.store.workspace import Run, Workspace
from lexkin_semantics.words.good_examples import sentence_quality
from lexkin_semantics.words.links import link_names, word_keys
from lexkin_shared.arrays.columns import Flags, Ints, grouped, owners
from lexkin_shared.linguistics.plain_forms import plain
from lexkin_shared.linguistics.tags import CONTENT
from lexkin_shared.payloads.expected_counts import ONE, Posteriors
from lexkin_shared.payloads.forest import ROOT, Forest, Trees, earlier_heads, trees_of
from lexkin_shared.payloads.lemma_corrections import corrected
from lexkin_shared.payloads.stored_forest import unpack
from lexkin_shared.payloads.submission import Mode

MIN_SHARE = ONE // 20  # an arc less likely than this is not counted


def extract(workspace: Workspace, manifest: Manifest, batch: str, thesaurus: Path) -> Trees:
    """Write a batch's final trees, its part of the index, and its rows for the thesaurus.

    `thesaurus` is that folder of the model.
    """
    run = workspace.run(manifest.run)
    if manifest.batches[manifest.numbers[batch]].mode == Mode.TREES:
        forest, posteriors = given_forest(read_rows(workspace, batch))
    else:
        forest, posteriors = last_parse(workspace, manifest, run, batch)
        base = workspace.run(manifest.base) if manifest.is_summed or manifest.carried else None
        corrections = (base or run).lemma_corrections()
        if base:
            corrections = lemmas.of_added_batch(forest, posteriors.best, corrections, thesaurus)
        words = corrected(forest.words, corrections)
        forest = replace(forest, words=words, source=read_source(workspace.text(batch)))
    tables = tables_of(manifest, run, manifest.numbers[batch], forest, posteriors)
    tables.write(run, batch)
    write_part(run.index, batch, tables.trees, tables.quality)
    write_trees(run.trees(batch), tables.trees)  # last, since it marks the batch as done
    return tables.trees


def tables_of(
    manifest: Manifest, run: Run, number: int, forest: Forest, posteriors: Posteriors
) -> "Tables":
    """Those of the batch that has this number in the run."""
    if manifest.settings.only_forms:
        posteriors = _selected(forest, posteriors, frozenset(manifest.settings.only_forms))
    return Tables(forest, posteriors, number, echoed(run, number, forest.words.start))


def take_census(workspace: Workspace, manifest: Manifest, batch: str) -> None:
    run = workspace.run(manifest.run)
    forest, posteriors = last_parse(workspace, manifest, run, batch)
    write_scratch(run.extract(lemmas.CENSUS, batch), lemmas.census(forest, posteriors.best))


def last_parse(
    workspace: Workspace, manifest: Manifest, run: Run, batch: str
) -> tuple[Forest, Posteriors]:
    stored = read_e_step(run, len(manifest.rounds) - 1, batch)
    forest = unpack(workspace.forest(manifest.forest_key, batch).read_bytes())
    return forest, stored.posteriors


def _selected(forest: Forest, posteriors: Posteriors, forms: frozenset[str]) -> Posteriors:
    """The posteriors without the sentences that `--only-lemmas` leaves out.

    Only the sentences with one of the forms. The tokenizer had to keep their neighbours too.
    """
    sentence = np.cumsum(posteriors.breaks)[forest.node_position[forest.arc_dependent]]
    is_wanted = np.array([plain(form).lower() in forms for form in forest.words.forms], np.bool_)
    kept = np.isin(
        sentence, sentence[posteriors.best & is_wanted[forest.words.form[forest.arc_dependent]]]
    )
    return Posteriors(posteriors.share * kept, posteriors.best & kept, posteriors.breaks)


class Tables:
    """A batch's trees, and its rows for the thesaurus."""

    def __init__(self, forest: Forest, posteriors: Posteriors, batch: int, is_echo: Flags) -> None:
        """`is_echo` is by node."""
        self._forest, self._posteriors, self._batch = forest, posteriors, batch
        self._is_echo = is_echo[forest.arc_dependent[posteriors.best]]  # by word of the best trees
        self._key, self._keys = word_keys(forest.words)
        markers = forest.node_marker[forest.arc_dependent]
        self._link, self._links = link_names(
            forest.arc_relation, forest.relations, markers, forest.markers
        )
        self._is_linked = np.array([bool(name) for name in self._links], np.bool_)[self._link]
        self._is_linked &= (forest.arc_head != ROOT) & ~is_echo[forest.arc_dependent]
        is_content = np.array([key.rpartition("|")[2] in CONTENT for key in self._keys], np.bool_)
        self._is_content = is_content[self._key]
        self.trees: Trees = trees_of(forest, posteriors.best, posteriors.breaks)
        self._sentence = np.zeros(len(forest.arc_head), np.int32)  # by arc of the best trees
        self._sentence[posteriors.best] = owners(self.trees.sentences)
        quality = sentence_quality(self.trees, 1 - posteriors.share[posteriors.best] / ONE)
        self.quality = with_echoes(quality, self.trees.sentences, self._is_echo)

    def write(self, run: Run, batch: str) -> None:
        for kind in ("words", "pairs", "changes", "totals"):
            table = pyarrow.table(getattr(self, kind)())
            write_scratch(run.extract(kind, batch), table, repeats=kind == "pairs")

    def words(self) -> dict[str, Any]:
        """Each word's forms with their counts, and the pieces of text that it occurs in."""
        words, nodes = self._forest.words, self._forest.arc_dependent[self._posteriors.best]
        piece = self._forest.source.piece_at(words.start[nodes])
        key = self._key[nodes].astype(np.int64)
        first_in_piece = np.zeros(len(nodes), np.int32)
        first_in_piece[grouped(key * len(self._forest.source.ids) + piece)[1]] = 1
        _, firsts, row = grouped(key * len(words.forms) + words.form[nodes])
        return {
            "word": strings(key[firsts], self._keys),
            "form": strings(
                words.form[nodes[firsts]], [plain(form).lower() for form in words.forms]
            ),
            "count": np.bincount(row).astype(np.int32),
            "counted": np.bincount(row, ~self._is_echo).astype(np.int32),
            "pieces": np.bincount(row, first_in_piece).astype(np.int32),
        }

    def pairs(self) -> dict[str, Any]:
        """Every likely arc: its share out of ONE, and whether the best tree has it."""
        forest, posteriors = self._forest, self._posteriors
        arcs = np.flatnonzero(self._is_linked & ((posteriors.share >= MIN_SHARE) | posteriors.best))
        return {
            "head": repeated(self._key[forest.arc_head_node[arcs]], self._keys),
            "link": repeated(self._link[arcs], self._links),
            "dependent": repeated(self._key[forest.arc_dependent[arcs]], self._keys),
            "share": posteriors.share[arcs],
            "best": posteriors.best[arcs],
        }

    def changes(self) -> dict[str, Any]:
        """The content words whose head the rounds changed, with the head they had at first."""
        forest = self._forest
        arcs, before = earlier_heads(forest, forest.arc_first, self._posteriors.best)
        former = forest.arc_head_node[before]
        kept = (
            self._is_content[forest.arc_dependent[arcs]] & self._is_linked[arcs] & (former != ROOT)
        )
        arcs, former = arcs[kept], former[kept]
        return {
            **self._located(arcs),
            "former_head": strings(self._key[former], self._keys),
            "share": self._posteriors.share[arcs],
        }

    def totals(self) -> dict[str, Any]:
        source, words = self._forest.source, self.trees.words
        pieces = np.unique(source.piece_at(words.start)).tolist()
        return {
            "documents": pyarrow.array(
                [[source.ids[i] for i in pieces]], pyarrow.list_(pyarrow.string())
            ),
            "sentences": [len(self.quality)],
            "words": [len(words.start)],
            "echoes": [int(self._is_echo.sum())],
            "unknown": [self._forest.unknown_share * len(words.start)],
        }

    def _located(self, arcs: Ints) -> dict[str, Any]:
        """The arcs' words with their places in the text.

        Offsets count characters in the batch's joined text; a word's, from its sentence.
        """
        forest, trees, sentence = self._forest, self.trees, self._sentence[arcs]
        start = trees.words.start[trees.sentences[sentence]]
        end = trees.words.end[trees.sentences[sentence + 1] - 1]
        node, linked = forest.arc_dependent[arcs], self._is_linked[arcs]
        head = np.where(linked, forest.arc_head_node[arcs], node)
        return {
            "word": strings(self._key[node], self._keys),
            "head": strings(np.where(linked, self._key[head], len(self._keys)), [*self._keys, ""]),
            "link": strings(self._link[arcs], self._links),
            "quality": self.quality[sentence],
            "batch": np.full(len(arcs), self._batch, np.int32),
            "sentence": sentence,
            "start": start,
            "length": end - start,
            "word_at": forest.words.start[node] - start,
            "word_length": (forest.words.end - forest.words.start)[node],
            "head_at": forest.words.start[head] - start,
            "head_length": (forest.words.end - forest.words.start)[head],
        }
