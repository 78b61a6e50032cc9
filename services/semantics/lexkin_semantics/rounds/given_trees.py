"""Trees that came with the input, as a forest that has no other."""

import numpy as np

from lexkin_semantics.store.texts import Row, as_texts
from lexkin_shared.arrays.columns import intern, offsets_of
from lexkin_shared.payloads.chart import Gap
from lexkin_shared.payloads.expected_counts import ONE, Posteriors
from lexkin_shared.payloads.forest import Forest, Words
from lexkin_shared.payloads.markers import with_first_parse
from lexkin_shared.treebanks.conllu import ConlluWord, paragraphs, read_sentences
from lexkin_shared.treebanks.gold import GoldText


def given_forest(rows: list[Row]) -> tuple[Forest, Posteriors]:
    source = as_texts(rows)
    words: list[ConlluWord] = []
    places, sizes = [], []
    for row, shift in zip(rows, source.starts.tolist(), strict=True):
        gold = GoldText.of(list(read_sentences(row["trees"].split("\n"), row["id"])))
        tokens = [token for sentence in gold.sentences for token in sentence.tokens]
        finals = {id(paragraph[-1].tokens[-1]) for paragraph in paragraphs(gold.sentences)}
        for token, (start, end) in zip(tokens, gold.token_places, strict=True):
            gap = Gap.PARAGRAPH if id(token) in finals else int(token.space_after)
            places += [(start + shift, end + shift, part, gap) for part in token.parts]
            words += token.words
        sizes += [len(sentence.words) for sentence in gold.sentences]
    form, forms = intern(word.form for word in words)
    lemma, lemmas = intern(word.form if word.lemma == "_" else word.lemma for word in words)
    tag, tags = intern(word.tag for word in words)
    relation, relations = intern(word.relation for word in words)
    span_nodes, span_positions = offsets_of(sizes), offsets_of(np.add(sizes, 1))
    position = np.arange(len(words)) - np.repeat(span_nodes[:-1], sizes)
    breaks = np.zeros(span_positions[-1], np.bool_)
    breaks[span_positions[1:] - 1] = True
    zeros, every = np.zeros(len(words), np.float32), np.ones(len(words), np.bool_)
    start, end, part, gaps = np.array(places, np.int32).T
    forest = Forest(
        source=source,
        words=Words(start, end, part, gaps, form, lemma, tag, forms, lemmas, tags),
        relations=relations,
        markers=[""],
        unknown_share=0.0,
        span_positions=span_positions,
        span_nodes=span_nodes,
        boundary=np.where(breaks, 0, -np.inf),
        node_from=position,
        node_to=position + 1,
        node_score=zeros,
        node_marker=np.zeros(len(words), np.int32),
        node_arcs=np.arange(len(words) + 1),
        arc_head=np.array([(word.head or 0) - 1 for word in words]),
        arc_relation=relation,
        arc_context=zeros,
        arc_first=every,
    )
    return with_first_parse(forest, every), Posteriors(
        np.full(len(words), ONE, np.uint8), every, breaks
    )
