"""Sentences whose words were given: fill in the parser's answers, and write them back."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from lexkin_shared.arrays.columns import offsets_of, owners
from lexkin_shared.payloads.forest import Trees
from lexkin_shared.treebanks.conllu import ConlluSentence, ConlluWord
from lexkin_shared.treebanks.conllu_writer import rank_comments, with_misc

_STALE_MISC = ("Cxn=", "CxnElt=")  # these name words by their former heads


def annotated(sentences: list[ConlluSentence], trees: Trees) -> Iterator[ConlluSentence]:
    """The given sentences with the parser's analyses and heads.

    The parts of an overlong sentence hang from its first root again.
    """
    words = trees.words
    if trees.rank and trees.probability:
        given = (np.cumsum(np.equal(trees.rank, 1)) - 1).tolist()
        copies = (sentences[number] for number in given)
        sentences = list(map(_ranked, copies, trees.rank, trees.probability))
    bounds = offsets_of([len(sentence.words) for sentence in sentences])
    shift = trees.sentences[owners(trees.sentences)] - bounds[owners(bounds)]
    heads = np.where(trees.head > 0, trees.head + shift, 0).tolist()
    columns = words.lemma.tolist(), words.tag.tolist(), heads, trees.relation.tolist()
    answers = zip(*columns, words.correct_forms(), strict=True)
    for sentence in sentences:
        filled, root = [], 0
        for number, (word, (lemma, tag, head, label, meant)) in enumerate(
            zip(sentence.words, answers, strict=False), 1
        ):
            relation = "parataxis" if root and not head else trees.relations[label]
            head, root = head or root, root or (0 if head else number)
            upos, xpos, feats = words.tags[tag].split("\t")
            misc = with_misc(word.misc, "CorrectForm", meant) if meant else word.misc
            filled.append(
                ConlluWord(word.form, words.lemmas[lemma], upos, xpos, feats, head, relation, misc)
            )
        yield sentence.with_words(filled)


def _ranked(sentence: ConlluSentence, rank: int, probability: float) -> ConlluSentence:
    comments = {
        key: f"{value}-{rank}" if key == "sent_id" else value
        for key, value in sentence.comments.items()
        if rank == 1 or not key.startswith(("newdoc", "newpar"))
    }
    return replace(sentence, comments={**comments, **rank_comments(rank, probability)})


def as_conllu(sentences: Iterable[ConlluSentence]) -> Iterator[str]:
    for count, sentence in enumerate(sentences, 1):
        comments = dict(sentence.comments)
        comments.setdefault("sent_id", str(count))
        comments.setdefault("text", sentence.text)
        lines = [
            f"# {key}" if value is None else f"# {key} = {value}" for key, value in comments.items()
        ]
        number = 1
        for token in sentence.tokens:
            if len(token.words) > 1:
                misc = "_" if token.space_after else "SpaceAfter=No"
                lines.append(
                    "\t".join(
                        [f"{number}-{number + len(token.words) - 1}", token.form, *"_" * 7, misc]
                    )
                )
            for w in token.words:
                misc = "|".join(
                    item for item in w.misc.split("|") if not item.startswith(_STALE_MISC)
                )
                row = (
                    number,
                    w.form,
                    w.lemma,
                    w.upos,
                    w.xpos,
                    w.feats,
                    w.head,
                    w.relation,
                    "_",
                    misc or "_",
                )
                lines.append("\t".join(map(str, row)))
                number += 1
        yield "\n".join(lines) + "\n\n"
