"""The sentences around the spotted names, parsed."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from lexkin.checking.proofs import Span
from lexkin.inprocess.pipeline import Pipeline
from lexkin.inprocess.sentences import Sentence, sentences_of
from lexkin_semantics.lookup.label_patterns import Token
from lexkin_shared.payloads.submission import Piece

REACH = 400  # characters that are parsed on each side of a name, at most
UNKNOWN = "X"  # the part of speech of a token's part

_BREAK = re.compile(
    r"\n[^\S\n]*\n\s*|\n[^\S\n]*(?:[-*•+|]|#+|\d+[.)])[ \t]+|(?<=[^\W\d][a-z][.!?])\s+(?=[A-Z])"
    r"|\n[^\S\n]*[-=]{3,}\s*| \| "
)


@dataclass(eq=False)
class Passage:
    """Offsets are those in the whole text."""

    start: int
    text: str
    sentences: list[Sentence] = field(default_factory=list)

    def tokens(self, start: int, end: int) -> list[Token]:
        """Those of a stretch. One that reaches beyond it, as `non-master` may, is cut."""
        found = []
        for first, last, token in self._words:
            if start <= first and last <= end:
                found.append(token)
            elif first < end and start < last:
                part = self.cut(max(first, start), min(last, end))
                found.append(Token(part, part, UNKNOWN))
        return found

    @cached_property
    def _words(self) -> list[tuple[int, int, Token]]:
        """Each with its own start and end: in a tree, `master` and `'s` share theirs."""
        found = []
        tokens = (token for sentence in self.sentences for token in sentence.tokens)
        for (at, last), sharing in groupby(tokens, lambda token: (token.start, token.end)):
            words = list(sharing)
            for word in words:
                end = last if word is words[-1] else min(at + len(word.form), last)
                found.append((at, end, Token(word.form, word.lemma, word.upos)))
                at = end
        return found

    def cut(self, start: int, end: int) -> str:
        return self.text[start - self.start : end - self.start]

    def sentence(self, start: int, end: int) -> Span:
        """The sentence that holds a stretch."""
        around = [s for s in self.sentences if s.start < end and start < s.end]
        return min([start, *(s.start for s in around)]), max([end, *(s.end for s in around)])


def passages_of(pipeline: Pipeline, text: str, spans: Iterable[Span]) -> dict[Span, Passage]:
    """By each span, a parsed passage that holds it. The spans are in order."""
    bounds, bound = dict[Span, Span](), (0, 0)
    for start, end in spans:
        own = _around(text, start, end)
        # A text without sentences must not be parsed again for each name in it.
        if not (bound[0] <= start and min(own[1], end + REACH // 4) <= bound[1]):
            bound = own
        bounds.setdefault((start, end), bound)
    passages = {(a, b): Passage(a, text[a:b]) for a, b in sorted(set(bounds.values()))}
    listed = list(passages.values())
    pieces = (Piece(n, str(n), "", 1, offset=p.start, text=p.text) for n, p in enumerate(listed))
    for trees in pipeline.parse(pieces):
        for sentence in sentences_of(trees):
            listed[int(sentence.document)].sentences.append(sentence)
    return {span: passages[bound] for span, bound in bounds.items()}


def _around(text: str, start: int, end: int) -> Span:
    first, last = max(start - REACH, 0), min(end + REACH, len(text))
    before = [found.end() for found in _BREAK.finditer(text, first, start + 1)]
    after = _BREAK.search(text, end, last)
    return max(
        (at for at in before if at <= start), default=first
    ), after.start() if after else last
