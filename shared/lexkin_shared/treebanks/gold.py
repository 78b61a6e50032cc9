"""A treebank as the running text that it annotates."""

from dataclasses import dataclass

from lexkin_shared.payloads.chart import Texts
from lexkin_shared.treebanks.conllu import ConlluSentence, paragraphs


@dataclass(frozen=True)
class GoldText:
    sentences: list[ConlluSentence]
    source: Texts
    token_places: list[tuple[int, int]]  # character offsets of every token, in order
    sentence_ends: list[int]

    @classmethod
    def of(cls, sentences: list[ConlluSentence], as_written: bool = False) -> "GoldText":
        """Join a treebank's sentences into a text.

        Paragraphs are joined by a blank line, and sentences by a space unless `as_written`.
        """
        parts: list[str] = []
        places: list[tuple[int, int]] = []
        ends: list[int] = []
        length = 0
        for paragraph in paragraphs(sentences):
            for sentence in paragraph:
                for token in sentence.tokens:
                    places.append((length, length + len(token.form)))
                    is_last = token is sentence.tokens[-1]
                    gap = " " if token.space_after or (is_last and not as_written) else ""
                    parts.append(
                        token.form + ("\n\n" if token is paragraph[-1].tokens[-1] else gap)
                    )
                    length += len(parts[-1])
                ends.append(places[-1][1])
        return cls(sentences, Texts.of("".join(parts)), places, ends)
