"""The names and codes by which a table speaks of a language."""

import re

from lexkin.vocabularies.tables.cells import folded
from lexkin.vocabularies.wording import language_tag

_NAMES = """
en eng english anglais englisch ingles engels inglese
fr fra fre french francais franzosisch frances frans francese
de deu ger german deutsch allemand aleman duits alemao tedesco
es spa spanish espanol espagnol spanisch spaans espanhol castellano
nl nld dut dutch nederlands neerlandais niederlandisch holandes
pt por portuguese portugues portugais portugiesisch portugees
it ita italian italiano italien italienisch italiaans
ar ara arabic
bg bul bulgarian
ca catalan catala
cs ces czech cestina
cy welsh cymraeg
da dan danish dansk
el ell greek
et estonian eesti
eu basque euskara
fa persian farsi
fi finnish suomi
ga irish gaeilge
gl galician galego
he heb hebrew
hi hin hindi
hr hrv croatian hrvatski
hu hun hungarian magyar
id indonesian
is icelandic
ja jpn jp japanese 日本語
ko kor korean
la latin
lt lithuanian
lv latvian
ms malay
mt maltese
nb nob bokmal
no norwegian norsk
pl pol polish polski
ro ron romanian romana
ru rus russian русскии
sk slk slovak
sl slv slovenian slovene
sr srp serbian
sv swe swedish svenska
sw swahili
th thai
tr tur turkish turkce
uk ukr ukrainian
vi vie vietnamese
zh zho chinese 中文
"""
_CODES = {name: line.split()[0] for line in _NAMES.strip().split("\n") for name in line.split()}
_IN_ENGLISH = {
    code: next(name for name in names if len(name) > 3).title()
    for code, *names in map(str.split, _NAMES.strip().split("\n"))
}
_ALSO_WORDS = {"id", "is", "no"}
_REGIONS = {"uk": "GB", "british": "GB", "american": "US", "usa": "US", "brazil": "BR"}
_REGIONS |= {"brazilian": "BR", "canada": "CA", "simplified": "Hans", "traditional": "Hant"}
_REGIONS |= {"united kingdom": "GB", "united states": "US", "portugal": "PT", "spain": "ES"}
_TAG = re.compile(r"[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{1,8})*")


def language_name(tag: str) -> str:
    """In English, as `Portuguese (BR)`. An unknown tag stands for itself."""
    code, _, rest = tag.partition("-")
    name = _IN_ENGLISH.get(code.lower())
    return tag if name is None else f"{name} ({rest})" if rest else name


def language_named(text: str, is_expected: bool = False) -> str | None:
    """The tag for `French`, `fr`, `pt_BR` or `English (UK)`.

    Where nothing but a language `is_expected`, any tag is one.
    """
    first, _, rest = folded(text).partition(" ")
    code = _CODES.get(first) if first not in _ALSO_WORDS or is_expected else None
    if code and (not rest or (_CODES.get(rest) == code and len(first) > 3)):
        return code
    if code and rest in _REGIONS:
        return f"{code}-{_REGIONS[rest]}"
    if code and rest != "id" and re.fullmatch(r"[a-z]{2}|\d{3}|han[st]|latn|cyrl", rest):
        return language_tag(f"{code}-{rest}")
    if first in {"us", *_REGIONS} and rest in _CODES and len(rest) > 3:
        return f"{_CODES[rest]}-{_REGIONS.get(first, 'US')}"
    return language_tag(text) if is_expected and _TAG.fullmatch(text.strip()) else None
