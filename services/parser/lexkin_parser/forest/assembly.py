"""Put words, analyses and arcs together as a forest, and prune it."""

from dataclasses import replace

import numpy as np

from lexkin_parser.forest.attachment import Attachments
from lexkin_parser.forest.corrections import as_written
from lexkin_parser.forest.lattice import Lattice
from lexkin_parser.forest.tagging import Nodes
from lexkin_parser.network.candidates import Candidates
from lexkin_parser.network.scoring import Scoring
from lexkin_shared.arrays.columns import Flags, offsets_of, owners, rows_of
from lexkin_shared.payloads.chart import AnalysedChart, Texts
from lexkin_shared.payloads.forest import ROOT, Forest, Words

JOINT_BEAM = 0.45  # of the full beam, for an arc that is not a first choice throughout


def assemble(
    chart: AnalysedChart,
    candidates: Candidates,
    lattice: Lattice,
    nodes: Nodes,
    arcs: Attachments,
    relations: list[str],
    scoring: Scoring,
) -> Forest:
    """Join a lattice's nodes and arcs into a forest.

    Every arc between two words becomes one for each likely pair of their nodes.
    """
    tokens, word = chart.tokens, owners(nodes.word_nodes)
    candidate = lattice.words[word]
    option = candidates.word_option[candidate]
    first, last = candidates.option_first[option], candidates.option_last[option]
    words = Words(
        start=tokens.atom_start[first],
        end=tokens.atom_end[last],
        part=candidates.word_part[candidate].astype(np.uint8),
        gap=tokens.atom_gap[last],
        form=candidates.word_type[candidate],
        lemma=nodes.lemma,
        tag=nodes.tag,
        forms=chart.analyses.word_form,
        lemmas=chart.analyses.lemmas,
        tags=nodes.tags,
    )
    word_arc, dependent = rows_of(arcs.word_arcs, word)
    # Shifted by one, so that ROOT is a word with one node.
    head, copy = rows_of(np.append(0, nodes.word_nodes + 1), arcs.head[word_arc] + 1)
    head, word_arc, dependent = head - 1, word_arc[copy], dependent[copy]
    is_first = np.append(np.append(True, word[1:] != word[:-1]), True)
    node_score = np.append(nodes.score / scoring.tag, 0)
    likely = (
        arcs.score[word_arc] + node_score[head] + node_score[dependent] > -JOINT_BEAM * scoring.beam
    )
    # The first choices alone are sure to make a tree.
    kept = likely | (arcs.is_first[word_arc] & is_first[head] & is_first[dependent])
    head, word_arc, dependent, sharpness = (
        head[kept],
        word_arc[kept],
        dependent[kept],
        scoring.sharpness,
    )
    span_nodes = nodes.word_nodes[lattice.span_words]
    span_first = span_nodes[owners(span_nodes)[dependent]]
    return Forest(
        source=tokens.source,
        words=as_written(words, candidates.word_type[candidates.word_written[candidate]]),
        relations=relations,
        markers=[""],
        unknown_share=scoring.unusual(tokens.unknown_share),
        span_positions=lattice.span_positions,
        span_nodes=span_nodes,
        boundary=(sharpness * lattice.boundary).astype(np.float32),
        node_from=lattice.word_from[word].astype(np.int16),
        node_to=lattice.word_to[word].astype(np.int16),
        node_score=(sharpness * (nodes.score + lattice.word_score[word])).astype(np.float32),
        node_marker=np.zeros(len(word), np.int32),
        node_arcs=offsets_of(np.bincount(dependent, minlength=len(word))),
        arc_head=np.where(head == ROOT, ROOT, head - span_first).astype(np.int16),
        arc_relation=arcs.relation[word_arc].astype(np.int16),
        arc_context=(sharpness * arcs.score[word_arc]).astype(np.float32),
        arc_first=np.zeros(len(head), np.bool_),
        guessed_lemmas=chart.analyses.guessed_lemmas,
    )


def empty_forest(source: Texts, relations: list[str]) -> Forest:
    none, start, scores = np.zeros(0, np.int32), np.zeros(1, np.int32), np.zeros(0, np.float32)
    words = Words(none, none, none, none, none, none, none, [], [], [])
    nodes, arcs = (none, none, scores, none, start), (none, none, scores, none > 0)
    return Forest(source, words, relations, [""], 0.0, start, start, scores, *nodes, *arcs)


def pruned(forest: Forest, kept: Flags) -> Forest:
    """The forest with only these arcs, and only the nodes that still have a head."""
    heads = forest.arc_head_node
    sizes = np.bincount(forest.arc_dependent[kept], minlength=len(forest.node_from))
    alive = sizes > 0
    kept = kept & np.append(alive, True)[heads]
    renumbered = offsets_of(alive.astype(np.int32))
    span_nodes = renumbered[forest.span_nodes]
    dependent, heads = forest.arc_dependent[kept], heads[kept]
    local = renumbered[heads] - span_nodes[forest.node_span[dependent]]
    nodes = np.flatnonzero(alive)
    words = forest.words.take(nodes)
    return replace(
        forest,
        words=words,
        guessed_lemmas=sorted(set(forest.guessed_lemmas).intersection(words.lemmas)),
        span_nodes=span_nodes,
        node_from=forest.node_from[nodes],
        node_to=forest.node_to[nodes],
        node_score=forest.node_score[nodes],
        node_marker=forest.node_marker[nodes],
        node_arcs=offsets_of(np.bincount(renumbered[dependent], minlength=len(nodes))),
        arc_head=np.where(heads == ROOT, ROOT, local).astype(np.int16),
        arc_relation=forest.arc_relation[kept],
        arc_context=forest.arc_context[kept],
        arc_first=forest.arc_first[kept],
    )
