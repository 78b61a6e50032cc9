"""Dependencies as links between words, for the thesaurus.

A preposition becomes part of the relation, a passive subject counts as an object and an agent as a
subject. So `eaten by cats` and `cats eat` are the same link.
"""

from functools import lru_cache

import numpy as np

from lexkin_shared.arrays.columns import Ints, grouped, intern, taken
from lexkin_shared.linguistics.plain_forms import is_acronym, plain
from lexkin_shared.payloads.forest import Words

INVERSE = "~"  # before a link: seen from the dependent, so that the collocate is the head
SYMMETRIC = "conj"

_RENAMED = {"nsubj:pass": "obj", "obl:agent": "nsubj"}
_KEPT_WHOLE = {"compound:prt", "nmod:poss", "acl:relcl"}
_WITH_MARKER = {"obl", "nmod", "advcl", "acl"}
_FUNCTIONAL = {"aux", "case", "cc", "cop", "det", "expl", "fixed", "mark", "punct"}
_DROPPED = {"root", "goeswith", "reparandum", "dep", "list", *_FUNCTIONAL}


def word_keys(words: Words) -> tuple[Ints, list[str]]:
    """`lemma|UPOS` for each row. Only names and acronyms keep their capitals."""
    part, parts = intern(tag.partition("\t")[0] for tag in words.tags)
    codes = words.lemma.astype(np.int64) * len(parts) + part[words.tag]
    distinct, _, row = grouped(codes)
    lemma, upos = np.divmod(distinct, len(parts))
    ids, keys = intern(map(word_key, taken(words.lemmas, lemma), taken(parts, upos)))
    return ids[row], keys


@lru_cache(maxsize=100_000)
def word_key(lemma: str, upos: str) -> str:
    lemma = plain(lemma)
    keeps_case = upos == "PROPN" or (upos in ("NOUN", "ADJ") and _is_symbol(lemma))
    return f"{lemma if keeps_case else lemma.lower()}|{upos}"


def _is_symbol(lemma: str) -> bool:
    """`mRNA` and `CO2`, but not `Anti-American`, whose capitals may be a title's."""
    return is_acronym(lemma) and not (lemma.istitle() and lemma.replace("-", "").isalpha())


def link_names(
    relation: Ints, relations: list[str], marker: Ints, markers: list[str]
) -> tuple[Ints, list[str]]:
    """Each arc's link. It is empty for an arc that the thesaurus ignores."""
    distinct, _, row = grouped(relation.astype(np.int64) * len(markers) + marker)
    pairs = (divmod(code, len(markers)) for code in distinct.tolist())
    ids, names = intern(_link(relations[r], markers[m]) for r, m in pairs)
    return ids[row], names


def _link(relation: str, marker: str) -> str:
    if relation in _RENAMED or relation in _KEPT_WHOLE:
        return _RENAMED.get(relation, relation)
    base = relation.partition(":")[0]
    if base in _DROPPED:
        return ""
    return f"{base}/{marker}" if marker and base in _WITH_MARKER else base


def joined_word(words: str, key: str) -> str:
    """SQL that joins the row of the table `words` for a key, as `w` or else as `folded`.

    The words of a run of format 1 or 2 have their acronyms in lower case.
    """
    return f"""LEFT JOIN {words} AS w ON w.word = {key}
        LEFT JOIN {words} AS folded ON folded.word =
            lower(regexp_replace({key}, '[A-Z]+$', '')) || split_part({key}, '|', -1)"""
