"""The stages in one process, without queues: what `parse` and the inspection commands use."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from lexkin_shared.batching import packed
from lexkin_shared.chart import AnalysedChart, Texts
from lexkin_shared.errors import WorkspaceError
from lexkin_shared.forest import Trees
from lexkin_shared.model import Model
from lexkin_shared.submission import Mode, Piece
from lexkin_shared.treebank import Sentence
from lexkin_shared.weights import Weights

if TYPE_CHECKING:
    from lexkin_morph.analyser import Analyser
    from lexkin_parser.parser import Parser
    from lexkin_tokenizer.tokenizer import Tokenizer


class Pipeline:
    """Each stage is loaded when it is first needed."""

    def __init__(self, model: Model, workspace: Path | None = None) -> None:
        """`workspace` lends its corpus's weights."""
        self.model = model
        self.weights = None if workspace is None else _weights_of(workspace, model)

    @cached_property
    def tokenizer(self) -> "Tokenizer":
        from lexkin_tokenizer.tokenizer import Tokenizer

        return Tokenizer.load(self.model)

    @cached_property
    def analyser(self) -> "Analyser":
        from lexkin_morph.analyser import Analyser

        return Analyser(self.model)

    @cached_property
    def parser(self) -> "Parser":
        from lexkin_parser.parser import Parser

        return Parser(self.model)

    def chart(self, source: Texts, lines: bool = False) -> AnalysedChart:
        return self.analyser.analyse(self.tokenizer.tokenize(source, lines))

    def chart_of_words(self, sentences: list[Sentence]) -> AnalysedChart:
        return self.analyser.analyse(self.tokenizer.keep_words(sentences))

    def trees(self, chart: AnalysedChart) -> Trees:
        # Pruning keeps the best tree under the treebank's weights, so that needs none.
        build = self.parser.unpruned if self.weights is None else self.parser.forest
        return self.parser.rescorer.trees(build(chart), self.weights)

    def parse(self, pieces: Iterable[Piece]) -> Iterator[Trees]:
        """In the same batches as a run's, and so with the same result."""
        for batch in packed(pieces, lambda piece: len(piece.text)):
            source = Texts(
                [p.id for p in batch], [p.text for p in batch], [p.offset for p in batch]
            )
            yield self.trees(self.chart(source, lines=batch[0].mode == Mode.LINES))

    def parse_words(self, sentences: Iterable[Sentence]) -> Iterator[tuple[list[Sentence], Trees]]:
        for batch in packed(sentences, lambda sentence: len(sentence.text)):
            yield batch, self.trees(self.chart_of_words(batch))


def _weights_of(folder: Path, model: Model) -> Weights:
    from lexkin_semantics.workspace import Workspace

    workspace = Workspace(folder)
    finished = workspace.finished()
    if finished.model != model.fingerprint:
        raise WorkspaceError(
            f"{folder} was made with the model {finished.model}, not {model.fingerprint}; "
            "give that one with --model"
        )
    return Weights.open(workspace.run(finished.run).weights(len(finished.rounds)))
