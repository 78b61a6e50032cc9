"""The stages in one process, without queues: what `parse` and the inspection commands use."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from lexkin.given_words import annotated
from lexkin_shared.batching import packed
from lexkin_shared.chart import AnalysedChart, Texts
from lexkin_shared.errors import WorkspaceError
from lexkin_shared.forest import Trees
from lexkin_shared.model import Model
from lexkin_shared.submission import Mode, Piece
from lexkin_shared.treebank import Sentence
from lexkin_shared.user_words import UserWords
from lexkin_shared.weights import Weights

if TYPE_CHECKING:
    from lexkin_morph.analyser import Analyser
    from lexkin_parser.parser import Parser
    from lexkin_tokenizer.tokenizer import Tokenizer


class Pipeline:
    """Each stage is loaded when it is first needed."""

    def __init__(
        self, model: Model, workspace: Path | None = None, lexicon: Path | None = None
    ) -> None:
        """`workspace` lends its corpus's weights, and its lexicon unless another is given."""
        self.model = model
        self.weights: Weights | None = None
        entries: list[list[str]] = []
        if workspace is not None:
            self.weights, entries = corpus_weights(workspace, model)
        if lexicon is not None:
            from lexkin.own_words import read_lexicon

            entries = read_lexicon(lexicon, model) or []
        self._own = UserWords(entries)
        self._atoms = self._unknown = 0

    @property
    def unknown_share(self) -> float:
        """Of the text so far. A few words say nothing about its language, so they count less."""
        return self._unknown / (self._atoms + 20)

    @cached_property
    def tokenizer(self) -> "Tokenizer":
        from lexkin_tokenizer.tokenizer import Tokenizer

        return Tokenizer.load(self.model).knowing(self._own)

    @cached_property
    def analyser(self) -> "Analyser":
        from lexkin_morph.analyser import Analyser

        return Analyser(self.model).knowing(self._own)

    @cached_property
    def parser(self) -> "Parser":
        from lexkin_parser.parser import Parser

        return Parser(self.model)

    def chart(self, source: Texts, lines: bool = False) -> AnalysedChart:
        tokens = self.tokenizer.tokenize(source, lines)
        self._atoms += len(tokens.atom_start)
        self._unknown += tokens.unknown_words
        return self.analyser.analyse(tokens)

    def chart_of_words(self, sentences: list[Sentence]) -> AnalysedChart:
        return self.analyser.analyse(self.tokenizer.keep_words(sentences))

    def trees(self, chart: AnalysedChart) -> Trees:
        # Pruning keeps the best tree under the treebank's weights, so that needs none.
        build = self.parser.unpruned if self.weights is None else self.parser.forest
        return self.parser.rescorer.trees(build(chart), self.weights)

    def parse(self, pieces: Iterable[Piece]) -> Iterator[Trees]:
        """In the same batches as a run's, and so with the same result."""
        for mode, alike in groupby(
            (piece for piece in pieces if not piece.problem), lambda p: p.mode
        ):
            for batch in packed(alike, lambda piece: len(piece.text)):
                source = Texts(
                    [p.id for p in batch], [p.text for p in batch], [p.offset for p in batch]
                )
                yield self.trees(self.chart(source, lines=mode == Mode.LINES))

    def parse_words(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """The same sentences and words, with the parser's analyses and trees."""
        for batch in packed(sentences, lambda sentence: len(sentence.text)):
            yield from annotated(batch, self.trees(self.chart_of_words(batch)))


def corpus_weights(folder: Path, model: Model) -> tuple[Weights, list[list[str]]]:
    """A workspace's last weights, and its lexicon."""
    from lexkin_semantics.workspace import Workspace

    workspace = Workspace(folder)
    finished = workspace.finished()
    if finished.model != model.fingerprint:
        raise WorkspaceError(
            f"{folder} was made with the model {finished.model}, not {model.fingerprint}; "
            "give that one with --model"
        )
    weights = Weights.open(workspace.run(finished.run).weights(len(finished.rounds)))
    return weights, finished.settings.lexicon
