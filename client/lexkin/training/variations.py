"""Make the examples that a treebank lacks, by varying labelled text in ways that keep its trees."""

import random
from collections import Counter
from dataclasses import replace
from itertools import cycle

from lexkin.training.teacher import Paragraph
from lexkin_morph.lookup.capitals import LONGEST_ACRONYM
from lexkin_shared.treebanks.conllu import ConlluSentence, ConlluToken, ConlluWord

LOWER_CASE, NO_STOPS = 0.05, 0.03  # shares of the paragraphs
CITED, NO_SPACE = 0.012, 0.015  # shares of the sentences
DISGUISED = 0.08  # the share of the acronyms that give way to a short word in capitals
ENDING_USES = 2  # the paragraphs that each hard ending is put before
CITATION = "dep"


def varied(
    ordinary: list[Paragraph], endings: list[Paragraph], treebank: list[ConlluSentence], seed: int
) -> list[Paragraph]:
    """The paragraphs, some with citation marks, lost spaces, lost capitals or lost full stops.

    Each hard ending goes before some of them, where only its words can show that it is an end.
    """
    generator, marks = random.Random(seed), _citation_words(treebank)
    forms = Counter(t.form for s in treebank for t in s.tokens if t.form.islower())
    short = [form.upper() for form, _ in forms.most_common(1500) if _is_acronym(form.upper())]
    found = []
    for original in ordinary:
        paragraph = [_disguised(sentence, short, generator) for sentence in original]
        chance = generator.random()
        if chance < LOWER_CASE:
            found.append([_in_lower_case(sentence) for sentence in paragraph])
        elif chance < LOWER_CASE + NO_STOPS:
            found.append([_without_stop(sentence) for sentence in paragraph])
        else:
            found.append([_with_new_end(sentence, marks, generator) for sentence in paragraph])
    places = generator.sample(range(len(found)), min(len(found), ENDING_USES * len(endings)))
    for at, (*_, ending) in zip(places, cycle(endings)):
        first, *rest = found[at]
        ending = replace(_closed_up(ending), comments={"newpar": None})
        found[at] = [ending, replace(first, comments={}), *rest]
    return found


def _citation_words(treebank: list[ConlluSentence]) -> dict[str, ConlluWord]:
    """A number and the square brackets, each with the treebank's usual tag; or none of them."""
    words = [word for sentence in treebank for word in sentence.words]
    kinds = {"1": str.isdigit, "[": {"[", "("}.__contains__, "]": {"]", ")"}.__contains__}
    found = {}
    for form, is_kind in kinds.items():
        for tag, _ in Counter(word.tag for word in words if is_kind(word.form)).most_common(1):
            found[form] = next(word for word in words if word.tag == tag and is_kind(word.form))
    usable = len(found) == len(kinds) and any(word.relation == CITATION for word in words)
    return found if usable else {}


def _ends_in_stop(sentence: ConlluSentence) -> bool:
    words = sentence.words
    is_leaf = all(word.head != len(words) for word in words) and words[-1].head != 0
    return sentence.tokens[-1].form == "." and is_leaf


def _spaced(sentence: ConlluSentence, token: int, space_after: bool) -> ConlluSentence:
    tokens = list(sentence.tokens)
    tokens[token] = replace(tokens[token], space_after=space_after)
    return replace(sentence, tokens=tuple(tokens))


def _closed_up(sentence: ConlluSentence) -> ConlluSentence:
    return _spaced(sentence, -2, False) if _ends_in_stop(sentence) else sentence


def _without_stop(sentence: ConlluSentence) -> ConlluSentence:
    if not _ends_in_stop(sentence):
        return sentence
    return _spaced(replace(sentence, tokens=sentence.tokens[:-1]), -1, True)


def _in_lower_case(sentence: ConlluSentence) -> ConlluSentence:
    lowered = sentence.with_words([replace(w, form=w.form.lower()) for w in sentence.words])
    return replace(lowered, tokens=tuple(replace(t, form=t.form.lower()) for t in lowered.tokens))


def _is_acronym(form: str) -> bool:
    return 2 <= len(form) <= LONGEST_ACRONYM and form.isalpha() and form.isupper()


def _disguised(
    sentence: ConlluSentence, short: list[str], generator: random.Random
) -> ConlluSentence:
    """Some acronyms spelt like a common word, as `WHO` and `LED` are."""
    tokens = list(sentence.tokens)
    for at, token in enumerate(tokens):
        is_noun = len(token.words) == 1 and token.words[0].upos in ("NOUN", "PROPN")
        if short and is_noun and _is_acronym(token.form) and generator.random() < DISGUISED:
            form = generator.choice(short)
            word = replace(token.words[0], form=form, lemma=form)
            tokens[at] = ConlluToken(form, (word,), token.space_after)
    return replace(sentence, tokens=tuple(tokens))


def _with_new_end(
    sentence: ConlluSentence, marks: dict[str, ConlluWord], generator: random.Random
) -> ConlluSentence:
    chance = generator.random()
    if chance >= CITED + NO_SPACE or not _ends_in_stop(sentence):
        return sentence
    if chance < NO_SPACE:
        return _spaced(sentence, -1, False)
    if not marks or sentence.tokens[-2].form[-1].isdigit():
        return sentence
    numbers = [str(generator.randint(1, 60)) for _ in range(generator.choice((1, 1, 2, 3)))]
    forms = [",".join(numbers)]
    if generator.random() < 0.6:
        forms = [form for number in numbers for form in ("[", number, "]")]
    words = sentence.words
    root = 1 + [word.head for word in words].index(0)
    added = []
    for place, form in enumerate(forms, len(words) + 1):
        head = {"[": place + 1, "]": place - 1}.get(form, root)
        like = marks.get(form, marks["1"])
        relation = like.relation if form in "[]" else CITATION
        word = replace(like, form=form, lemma=form, head=head, relation=relation)
        added.append(ConlluToken(form, (word,), space_after=False))
    closed = _spaced(sentence, -1, False)
    return _spaced(replace(closed, tokens=(*closed.tokens, *added)), -1, True)
