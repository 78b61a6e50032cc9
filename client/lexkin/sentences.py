"""Parsed sentences as plain objects."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from lexkin_shared.conllu_writer import sentence_rows
from lexkin_shared.forest import Trees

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


@dataclass(frozen=True)
class Sentence:
    document: str
    text: str
    start: int
    end: int
    tokens: list[Token]
    conllu: str = field(repr=False)  # its rows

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
    rows = list(zip(*(column.tolist() for column in columns), strict=True))
    bounds = trees.sentences.tolist()
    for first, stop, (text, lines) in zip(bounds, bounds[1:], sentence_rows(trees), strict=False):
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
            )
            for number, (form, lemma, tag, head, relation, start, end) in enumerate(
                rows[first:stop], 1
            )
            for upos, xpos, feats in [tags[tag]]
        ]
        yield Sentence(
            source.ids[piece[first]], text, tokens[0].start, tokens[-1].end, tokens, lines
        )
