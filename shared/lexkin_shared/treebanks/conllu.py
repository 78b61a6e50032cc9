"""Read CoNLL-U: treebanks to learn from, and sentences whose words are given."""

import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, pairwise
from pathlib import Path

from conllu.exceptions import ParseException
from conllu.parser import parse_comment_line, parse_id_value, parse_int_value

from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.tags import UPOS

FOLDS = 5


@dataclass(frozen=True, slots=True)
class ConlluWord:
    """One row of CoNLL-U."""

    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: int | None  # counted from 1; 0 is the root
    relation: str
    misc: str
    line: int = field(default=0, repr=False, compare=False)

    @property
    def tag(self) -> str:
        return f"{self.upos}\t{self.xpos}\t{self.feats}"


@dataclass(frozen=True, slots=True)
class ConlluToken:
    form: str
    words: tuple[ConlluWord, ...]
    space_after: bool

    @property
    def parts(self) -> range:
        """By word: 0 for a whole token; 1, 2, … inside a multiword token."""
        return range(1, len(self.words) + 1) if len(self.words) > 1 else range(1)


@dataclass(frozen=True, slots=True)
class ConlluSentence:
    tokens: tuple[ConlluToken, ...]
    comments: dict[str, str | None]
    line: int = field(default=0, repr=False)

    @property
    def words(self) -> list[ConlluWord]:
        return [word for token in self.tokens for word in token.words]

    @property
    def text(self) -> str:
        spaced = (f"{token.form} " if token.space_after else token.form for token in self.tokens)
        return "".join(spaced).rstrip(" ")

    @property
    def starts_paragraph(self) -> bool:
        return any(key.startswith(("newdoc", "newpar")) for key in self.comments)

    def with_words(self, words: list[ConlluWord]) -> "ConlluSentence":
        """The same tokens over as many other words."""
        rest = iter(words)
        tokens = (replace(t, words=tuple(islice(rest, len(t.words)))) for t in self.tokens)
        return replace(self, tokens=tuple(tokens))


def read_sentences(
    lines: Iterable[str], name: str, first_line: int = 1
) -> Iterator[ConlluSentence]:
    """The sentences in a stream of CoNLL-U lines. An error gives `name` and the line."""
    block: list[str] = []
    number = 0
    for number, line in enumerate(lines, first_line):
        if line.strip():
            if not line.startswith("#") and line.count("\t") != 9:
                raise InputError(f"{name}, line {number}: a CoNLL-U row needs 10 columns")
            block.append(line.rstrip("\r\n"))
        elif block:
            yield from _parse_block(block, name, number - len(block))
            block = []
    if block:
        yield from _parse_block(block, name, number + 1 - len(block))


def sentence_of(words: list[str]) -> ConlluSentence:
    """A sentence of these words, with nothing known about them."""
    tokens = (
        ConlluToken(w, (ConlluWord(w, "_", "_", "_", "_", None, "_", "_"),), True) for w in words
    )
    return ConlluSentence(tuple(tokens), {})


def read_utf8(path: Path) -> str:
    """A treebank's text, with every kind of line end as a line feed."""
    try:
        return io.StringIO(path.read_bytes().decode("utf-8-sig"), None).read()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: not in UTF-8, as a treebank must be") from error


def read_treebank(path: Path) -> list[ConlluSentence]:
    """Every sentence of a file in which each word has a head."""
    sentences = list(read_sentences(read_utf8(path).split("\n"), str(path)))
    if not sentences:
        raise InputError(f"{path} holds no sentences")
    for sentence in sentences:
        check_tree(sentence, str(path))
    return sentences


def check_tree(sentence: ConlluSentence, name: str) -> None:
    words = sentence.words
    heads = [0, *(-1 if word.head is None else word.head for word in words)]
    rooted = {0}
    for start in range(1, len(heads)):
        word, path = start, set()
        while word not in rooted:
            place = f"{name}, line {words[word - 1].line}"
            if not 0 <= heads[word] < len(heads):
                raise InputError(f"{place}: word {word} has no head in the sentence")
            if word in path:
                raise InputError(f"{place}: word {word} depends on itself")
            path.add(word)
            word = heads[word]
        rooted |= path


def check_annotation(treebank: list[ConlluSentence], name: str) -> None:
    """What training needs beyond heads: one root, and each word's part of speech and relation."""
    for sentence in treebank:
        roots = 0
        for word in sentence.words:
            place, roots = f"{name}, line {word.line}", roots + (word.head == 0)
            if word.upos not in UPOS:
                raise InputError(f"{place}: {word.upos!r} is not a universal part of speech")
            if word.relation in ("", "_") or (word.relation == "root") != (word.head == 0):
                raise InputError(f"{place}: {word.relation!r} cannot go with head {word.head}")
            if word.feats != "_" and not all("=" in pair for pair in word.feats.split("|")):
                raise InputError(f"{place}: {word.feats!r} is not a list of Feature=Value")
            if not (word.lemma.strip() and word.xpos.strip()):
                raise InputError(f"{place}: a column is empty; write _ for no value")
            if roots > 1:
                raise InputError(f"{place}: the sentence has a second root")


@dataclass(frozen=True)
class Fold:
    held_out: list[ConlluSentence]
    rest: list[ConlluSentence]


def folds(treebank: list[ConlluSentence]) -> list[Fold]:
    """Stretches of a treebank. To a lexicon made of the rest, each looks like new text."""
    cuts = sorted({len(treebank) * part // FOLDS for part in range(FOLDS + 1)})
    return [Fold(treebank[a:b], treebank[:a] + treebank[b:] or treebank) for a, b in pairwise(cuts)]


def paragraphs(sentences: Iterable[ConlluSentence]) -> list[list[ConlluSentence]]:
    grouped: list[list[ConlluSentence]] = []
    for sentence in sentences:
        if sentence.starts_paragraph or not grouped:
            grouped.append([])
        grouped[-1].append(sentence)
    return grouped


def _parse_block(block: list[str], name: str, first_line: int) -> Iterator[ConlluSentence]:
    comments = {
        key: value for line in block if line[0] == "#" for key, value in parse_comment_line(line)
    }
    # Split here, because conllu's own splitter also cuts a form at two spaces.
    rows = {n: line.split("\t") for n, line in enumerate(block, first_line) if line[0] != "#"}
    if tokens := tuple(_tokens(rows, name)):
        yield ConlluSentence(tokens, comments, first_line)


def _tokens(rows: dict[int, list[str]], name: str) -> Iterator[ConlluToken]:
    words: list[ConlluWord] = []
    surfaces: dict[int, tuple[int, list[str]]] = {}  # first word → (last word, the token's row)
    for line, row in rows.items():
        try:
            number, head = parse_id_value(row[0]), parse_int_value(row[6])
            if not row[1].strip():
                raise ParseException(f"word {row[0]} has no form")
            if not isinstance(number, tuple) and number != len(words) + 1:
                raise ParseException(f"expected word {len(words) + 1}, found {row[0]}")
        except ParseException as error:
            raise InputError(f"{name}, line {line}: {error}") from error
        if not isinstance(number, tuple):
            form, lemma, upos, xpos, feats, _, relation, _, misc = row[1:]
            words.append(ConlluWord(form, lemma, upos, xpos, feats, head, relation, misc, line))
            surfaces.setdefault(len(words), (len(words), row))
        elif number[1] == "-":
            surfaces[number[0]] = (number[2], row)
    first = 1
    while first <= len(words):
        last, row = surfaces[first]
        yield ConlluToken(row[1], tuple(words[first - 1 : last]), "SpaceAfter=No" not in row[9])
        first = max(first, last) + 1
