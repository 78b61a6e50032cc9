"""Count the grammar's rules in a treebank."""

import numpy as np

from lexkin_shared.linguistics.grammar import LEFT, RIGHT, Grammar
from lexkin_shared.linguistics.projectivity import is_projective
from lexkin_shared.treebanks.conllu import ConlluSentence


def extract_grammar(
    treebank: list[ConlluSentence], categories: list[str], relations: list[str]
) -> Grammar:
    """The grammar with the rule counts of the treebank's projective trees."""
    counts = np.zeros((len(categories) + 2, 2, len(relations), len(categories) + 1), np.int32)
    trees = [sentence.words for sentence in treebank]
    trees = [words for words in trees if is_projective([word.head or 0 for word in words])]
    grammar = Grammar(categories, relations, counts, len(treebank), len(trees))
    relation_ids = {relation: index for index, relation in enumerate(relations)}
    for words in trees:
        word_category = [grammar.root, *(grammar.category(f"{w.upos}\t{w.xpos}") for w in words)]
        for number, word in enumerate(words, 1):
            head = word.head or 0
            side = RIGHT if head < number else LEFT
            counts[
                word_category[head], side, relation_ids[word.relation], word_category[number]
            ] += 1
    return grammar
