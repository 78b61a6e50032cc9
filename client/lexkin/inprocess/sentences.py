"""Parsed sentences as plain objects."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from lexkin_shared.payloads.forest import Trees
from lexkin_shared.treebanks.conllu_writer import sentence_rows

if TYPE_CHECKING:
    from conllu import TokenList


@dataclass(frozen=True)
class Token:
    """A word of a tree. The words of a contraction share its offsets."""

    id: int
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: int
    deprel: str
    start: int  # in the document, in characters
    end: int
    correct_form: str = ""  # the spelling that was meant, if the parser corrected it


@dataclass(frozen=True)
class Sentence:
    document: str
    text: str
    start: int
    end: int
    tokens: list[Token]
    conllu: str = field(repr=False)  # its rows
    rank: int | None = None  # among the sentence's k best trees, from 1
    probability: float | None = None

    def to_conllu(self) -> "TokenList":
        import conllu

        return conllu.parse(f"# text = {self.text}\n{self.conllu}")[0]

    def _repr_svg_(self) -> str:
        from lexkin.drawing.trees import tree_svg

        return str(tree_svg(self.tokens))


def sentences_of(trees: Trees) -> Iterator[Sentence]:
    words, source = trees.words, trees.source
    piece = source.piece_at(words.start)
    shift = source.shifts[piece]
    tags = [tag.split("\t") for tag in words.tags]
    columns = (
        words.form,
        words.lemma,
        words.tag,
        trees.head,
        trees.relation,
        words.start + shift,
        words.end + shift,
    )
    rows = list(zip(*(column.tolist() for column in columns), words.correct_forms(), strict=True))
    bounds = trees.sentences.tolist()
    for at, (text, lines) in enumerate(sentence_rows(trees)):
        first, stop = bounds[at : at + 2]
        tokens = [
            Token(
                number,
                words.forms[form],
                words.lemmas[lemma],
                upos,
                xpos,
                feats,
                head,
                trees.relations[relation],
                start,
                end,
                meant,
            )
            for number, (form, lemma, tag, head, relation, start, end, meant) in enumerate(
                rows[first:stop], 1
            )
            for upos, xpos, feats in [tags[tag]]
        ]
        place = (source.ids[piece[first]], text, tokens[0].start, tokens[-1].end)
        rank = trees.rank[at] if trees.rank else None
        probability = trees.probability[at] if trees.probability else None
        yield Sentence(*place, tokens, lines, rank, probability)
