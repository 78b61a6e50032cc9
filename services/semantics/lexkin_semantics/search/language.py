"""Read a query. A fault gets a message that shows its place."""

import re
from dataclasses import replace
from functools import cache
from importlib.resources import files
from itertools import accumulate
from typing import Any, NoReturn

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken, v_args

from lexkin_semantics.search import query
from lexkin_semantics.search.index import ATTRIBUTES
from lexkin_semantics.search.lexicon import fault_of
from lexkin_semantics.search.query import (
    MAX_REPEATS,
    All,
    Head,
    Not,
    Pattern,
    Query,
    Test,
    Value,
    Word,
)
from lexkin_shared.errors import InputError

MAX_LENGTH, MAX_NESTING, MAX_COUNT, MAX_DEPENDENTS = 2000, 20, 1000, 6
SHOWN = 30  # characters on each side of a fault

_STRING = re.compile(r'"(?:[^"\\]|\\.)*"', re.DOTALL)
_SIGNS = {"?": (0, 1), "*": (0, MAX_REPEATS), "+": (1, MAX_REPEATS)}
_WANTED = {
    "RSQB": "]",
    "RPAR": ")",
    "LSQB": 'a word, as [lemma="go"] or "go"',
    "STRING": "a value in double quotes",
    "OPERATOR": "=, != or ==",
    "NAME": "an attribute",
    "FIELD": "a field",
    "SENTENCE": "<s/> or <doc …/>",
    "REFERENCE": "a label's attribute, as 1.lemma",
}


class _Fault(Exception):
    """Its arguments are a place in the query, and what is wrong there."""


def read_query(text: str) -> Query:
    if len(text) > MAX_LENGTH:
        raise InputError(f"a query may have {MAX_LENGTH:,} characters")
    try:
        _check_nesting(text)
        found: Query = _parser().parse(text)  # type: ignore[assignment]
        return found
    except _Fault as fault:
        place, why = fault.args
    except UnexpectedInput as error:
        is_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
        place = len(text) if is_end else error.pos_in_stream or 0
        why = _expected(error, text[place:])
    before, after = text[max(place - SHOWN, 0) : place], text[place : place + SHOWN]
    raise InputError(f"the query is wrong at character {place + 1}: {why}: {before}▶{after}")


def _expected(error: UnexpectedInput, rest: str) -> str:
    if rest.startswith('"') and not _STRING.match(rest):
        return "this quote is never closed"
    names = getattr(error, "accepts", None) or getattr(error, "allowed", None) or ()
    if "$END" in names:
        return "this cannot stand here"
    wanted = [said for name, said in _WANTED.items() if name in names]
    wanted = wanted[:1] if "LSQB" in names and "RPAR" not in names else wanted[:2]
    return f"expected {' or '.join(wanted)}" if wanted else "this cannot stand here"


def _check_nesting(text: str) -> None:
    bare = _STRING.sub(lambda found: " " * len(found[0]), text)
    depths = accumulate((c == "(") - (c == ")") for c in bare)
    for place, depth in enumerate(depths):
        if depth > MAX_NESTING:
            raise _Fault(place, f"brackets may be nested {MAX_NESTING} deep")
    if len(arrows := [found.start() for found in re.finditer("->", bare)]) > MAX_NESTING:
        raise _Fault(arrows[MAX_NESTING], f"a query may have {MAX_NESTING} arrows")


@cache
def _parser() -> Lark:
    grammar = files(__package__).joinpath("query.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", transformer=_Builder())


def _fail(token: Token, why: str) -> NoReturn:
    raise _Fault(token.start_pos, why)


def _attribute(name: str, token: Token) -> str:
    if name not in ATTRIBUTES:
        _fail(token, f"{name!r} is not an attribute; they are {', '.join(ATTRIBUTES)}")
    return name


def _expression(pattern: str, token: Token) -> str:
    if not pattern.isalnum() and (why := fault_of(pattern)):
        _fail(token, f"{why}; for exactly this text, use ==")
    return pattern


def _text(string: Token, is_exact: bool) -> str:
    bare = string[1:-1]
    return re.sub(r"(?s)\\(.)", r"\1", bare) if is_exact else _expression(bare, string)


def _single(pattern: Pattern, arrow: Token) -> Test:
    if not isinstance(pattern, Word) or pattern.label:
        _fail(arrow, "an arrow joins two single words, without labels or repeats")
    return pattern.test


@v_args(inline=True)
class _Builder(Transformer[Token, Query]):
    """Each method makes what the grammar's rule of that name stands for."""

    def matches(self, pattern: Pattern, *limits: Any) -> Query:
        found = Query(pattern)
        for name, value, *tokens in limits:
            for token in tokens:
                if token.partition(".")[0] not in query.labels(pattern):
                    _fail(token, "no word has this label")
            added: Any = value if value is True else getattr(found, name) + value
            found = replace(found, **{name: added})
        return found

    def sentences(self, _sentence: Token, *rest: Any) -> Query:
        if not rest or isinstance(rest[0], tuple):
            rest = (query.Sequence((query.Edge(True), Word(All()))), *rest)
        return replace(self.matches(*rest), gives_sentences=True, within_sentence=True)

    def within_sentence(self, _sentence: Token) -> Any:
        return "within_sentence", True

    def within_document(self, *fields: Any) -> Any:
        return "fields", fields

    def field(self, name: Token, operator: Token, string: Token) -> Any:
        return str(name), str(operator), _text(string, operator not in ("=", "!="))

    def comparison(self, first: Token, operator: Token, second: Token) -> Any:
        if operator not in ("=", "==", "!=", "!=="):
            _fail(operator, "two words are compared with = or !=")
        a, b = ((t.split(".")[0], _attribute(t.split(".")[1], t)) for t in (first, second))
        return "comparisons", (query.Comparison(a, b, operator[0] == "="),), first, second

    def also(self, *words: Word) -> Any:
        return "also", (tuple(word.test for word in words),)

    def choice(self, *parts: Pattern) -> Pattern:
        words = [part.test for part in parts if isinstance(part, Word) and not part.label]
        return Word(query.Either(tuple(words))) if len(words) == len(parts) else query.Choice(parts)

    def sequence(self, *parts: Pattern) -> Pattern:
        inner = (p.parts if isinstance(p, query.Sequence) else (p,) for p in parts)
        return query.Sequence(tuple(part for nested in inner for part in nested))

    def head(self, word: Pattern, *dependents: tuple[Token, Test]) -> Word:
        test = _single(word, dependents[0][0])
        head = test if isinstance(test, Head) else Head(test, (), ())
        having = (*head.having, *(test for arrow, test in dependents if arrow[0] != "!"))
        lacking = (*head.lacking, *(test for arrow, test in dependents if arrow[0] == "!"))
        if len(having) > MAX_DEPENDENTS:
            _fail(dependents[-1][0], f"a word may be given {MAX_DEPENDENTS} dependents")
        return Word(Head(head.word, having, lacking))

    def dependent(self, arrow: Token, word: Pattern, *below: Any) -> tuple[Token, Test]:
        test = _single(self.head(word, *below) if below else word, arrow)
        if relation := arrow.lstrip("!")[1:-2]:
            test = All((Value("deprel", _expression(relation, arrow)), test))
        return arrow, test

    def repeat(self, part: Pattern, sign: Token) -> Pattern:
        low, comma, high = map(str.strip, sign.strip("{}").partition(","))
        if sign in _SIGNS:
            return query.Repeat(part, *_SIGNS[sign])
        least = int(low or 0)
        most = int(high) if high else max(least, MAX_REPEATS) if comma else least
        if not least <= most <= MAX_COUNT:
            _fail(sign, f"a repeat goes from the fewest to the most, up to {MAX_COUNT:,}")
        return query.Repeat(part, least, most)

    def label(self, label: Token, word: Word) -> Word:
        return Word(word.test, label[:-1])

    def edge(self, token: Token) -> Pattern:
        return query.Edge(token.type == "START")

    def word(self, test: Test | None = None) -> Word:
        return Word(test or All())

    def form(self, string: Token) -> Word:
        return Word(Value("word", _text(string, False)))

    def either(self, *parts: Test) -> Test:
        return query.Either(parts)

    def all(self, *parts: Test) -> Test:
        return All(parts)

    def negation(self, part: Test) -> Test:
        return part.part if isinstance(part, Not) else Not(part)

    def value(self, name: Token, operator: Token, string: Token) -> Test:
        if operator[0] in "<>":
            _fail(operator, "an attribute takes =, !=, == or !==")
        is_exact = operator.endswith("==")
        found = Value(_attribute(str(name), name), _text(string, is_exact), is_exact)
        return Not(found) if operator[0] == "!" else found
