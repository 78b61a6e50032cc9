"""Whether a spotted stretch is the deprecated name, or another word, or an accepted one."""

import re
from collections.abc import Iterator
from functools import lru_cache

from lexkin.checking.lexicon import POSSIBLE, Lexicon
from lexkin.checking.names import Deprecated, Names
from lexkin.checking.passages import UNKNOWN, Passage
from lexkin.checking.spellings import distance
from lexkin_semantics.lookup.label_patterns import Pattern, Token
from lexkin_shared.linguistics.tags import CONTENT, kind_of

MAX_ACRONYM = 4  # letters; a longer name in capitals is a word that a glossary shouts
_PREFIX = re.compile(r"(?<![\w-])[^\W\d_]{1,2}-\Z")  # `e-mail` is no use of `mail`
_OPENING = re.compile(r"(?:\A[\W\d]*|[:.!?]\s+\W*|[\"“‘])\Z")


class Judge:
    def __init__(self, names: Names, lexicon: Lexicon) -> None:
        self._names, self._lexicon = names, lexicon
        self._accepted = lru_cache(maxsize=8)(
            lambda passage, name: list(names.excusing(name).spots(passage.text))
        )

    def nearness(self, passage: Passage, start: int, end: int, name: Deprecated) -> float | None:
        """How far the stretch is from the name's spelling, or None if it is no use of the name."""
        first, last = passage.sentence(start, end)
        found, before = passage.cut(start, end), passage.cut(first, start)
        text, tokens, wanted = name.pattern.text, passage.tokens(start, end), self._names.kind(name)
        if _PREFIX.search(before) or self._is_common_word(found, text):
            return None
        kinds = set(self._kinds(name.pattern, tokens, wanted))
        is_alone = not any(map(str.isalpha, before + passage.cut(end, last)))  # nothing tells
        if not kinds or not (wanted in (None, *kinds) or is_alone):
            return None
        capitals = _OPENING.search(before) is not None, _is_heading(passage.cut(first, last))
        own = distance(found, text, *capitals)
        for a, b, accepted in self._accepted(passage, name):
            a, b = a + passage.start, b + passage.start
            if a <= start and end <= b:
                if not any(self._kinds(accepted.pattern, passage.tokens(a, b), accepted.kind)):
                    continue
                is_rival = accepted.is_spelling and accepted.kind in ("", wanted, *kinds)
                if b - a > end - start or (
                    is_rival and distance(found, accepted.pattern.text, *capitals) <= own
                ):
                    return None
        return own

    def _is_common_word(self, found: str, name: str) -> bool:
        """Whether it is `cat` or `Cats`, where the name is `CAT`."""
        is_acronym = name.isupper() and name.isalpha() and 2 < len(name) <= MAX_ACRONYM
        if not is_acronym or found.startswith(name):
            return False
        return self._lexicon.is_other_word(found.lower(), name)

    def _kinds(self, pattern: Pattern, tokens: list[Token], wanted: str | None) -> Iterator[str]:
        """The parts of speech in which the tokens are the name: the parser's, and any as likely."""
        if kind := pattern.fit(tokens):
            yield kind
        for at, token in enumerate(tokens):
            if not token.form[-1:].isalnum():
                continue
            kinds = [kind_of(token.upos) if token.upos in CONTENT else "NOUN"]
            if wanted and at == len(tokens) - 1 and self._may_be(tokens, wanted, pattern):
                kinds.append(wanted)
            for upos in kinds:
                for lemma in (token.form, *self._lexicon.lemmas(token.form, upos)):
                    is_mended = lemma != token.form or upos == wanted != kinds[0]
                    mended = [*tokens[:at], Token(token.form, lemma, upos), *tokens[at + 1 :]]
                    if is_mended and (kind := pattern.fit(mended)):
                        yield kind

    def _may_be(self, tokens: list[Token], wanted: str, pattern: Pattern) -> bool:
        """Whether the parser's tag for the last token says nothing against this part of speech."""
        last, tag = tokens[-1], kind_of(tokens[-1].upos)
        if last.upos == UNKNOWN:
            return True
        if tag not in CONTENT:
            return False
        word = pattern.text.lower().split()[-1]
        if tag == "VERB":  # any noun can be made one, but hardly a phrase that ends in a noun
            return not pattern.is_one_word and " " in pattern.text and wanted == "NOUN"
        shares = self._lexicon.shares(word)
        if (wanted, tag) == ("NOUN", "ADJ"):  # as a noun before another is often taken for
            shares = self._lexicon.shares(last.form.lower())  # `main` is not as `mains` is
            return shares["ADJ"] < shares["NOUN"]
        return shares[tag] < POSSIBLE or not self._lexicon.knows(word)


def _is_heading(sentence: str) -> bool:
    """Whether it is set in title case or in capitals."""
    words = re.findall(r"[^\W\d_]{4,}", sentence)
    return len(words) > 1 and all(word[0].isupper() for word in words) and sentence[-1] != "."
