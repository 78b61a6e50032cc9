"""What the transducer knows: stems and whole forms, from the treebank and from word lists."""

import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from lexkin_morph.lookup.symbols import Shape, fold, shape
from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.plain_forms import plain
from lexkin_shared.linguistics.tags import features_of, with_features
from lexkin_shared.linguistics.xfst import read_rows, read_source
from lexkin_shared.treebanks.conllu import ConlluSentence, ConlluWord

Entry = tuple[str, str, str]  # the form in lower case, its lemma, its tag

# Costs, on the scale of -log(count in the treebank).
LISTED_STEM = 1.0  # known only from a word list
USED_STEM = 0.5  # known only from WordNet, which has seen it in a text
IRREGULAR = 0.5  # on top of its stem's cost
# On top of the tag's cost among rare words of that shape, by whether it is all in lower case:
# the lexicon lacks many names, but few other words.
GUESSED_LOWER, GUESSED_OTHER = 6.0, 4.0
SLIP = 3.0  # on top, for a misspelling or a shortening that the treebank marks

RARE = 2  # the treebank's words with at most this count stand in for unknown ones
COMMON_SLIP = 5  # occurrences
MIN_GUESS_SHARE = 0.0015
_LISTABLE = re.compile(r"[^\W\d_]{2,}")


@dataclass
class Lexicon:
    stems: dict[tuple[str, str], float] = field(default_factory=dict)  # (lemma, UPOS) → cost
    forms: dict[Entry, float] = field(default_factory=dict)
    slips: dict[Entry, float] = field(default_factory=dict)  # analysed, but never generated
    replaced: set[tuple[str, str]] = field(default_factory=set)  # (lemma, tag): no regular form
    contractions: dict[tuple[str, tuple[str, ...]], float] = field(default_factory=dict)
    guesses: dict[tuple[Shape, bool, str], float] = field(default_factory=dict)  # bool: as written

    def add_irregular(self, form: str, lemma: str, tag: str) -> None:
        cost = self.stems.setdefault((lemma, tag.split("\t")[0]), LISTED_STEM) + IRREGULAR
        entry = (fold(form), lemma, tag)
        self.forms[entry] = min(cost, self.forms.get(entry, cost))


def gather(
    treebank: list[ConlluSentence], paradigm_tags: list[str], source: Path, word_lists: list[Path]
) -> Lexicon:
    """Collect the stems and whole forms of a treebank and of word lists.

    `paradigm_tags` are the tags of the written paradigms.
    """
    by_category = {tuple(tag.split("\t")[:2]): tag for tag in paradigm_tags}
    lexicon = Lexicon()
    words = whole_words(treebank)
    _add_words(lexicon, words, by_category)
    _add_guesses(lexicon, words, by_category)
    for row in read_rows(source / "irregular.tsv"):
        if len(row) != 4 or (tag := by_category.get((row[1], row[2]))) is None:
            raise InputError(f"{source / 'irregular.tsv'}: no paradigm has the tag of {row}")
        lexicon.replaced.add((row[0], tag))
        for form in row[3].split():
            lexicon.add_irregular(form, row[0], tag)
    for path in word_lists:
        if path.is_dir():
            _add_wordnet(lexicon, path, read_rows(source / "wordnet.tsv"), by_category)
        else:
            _add_word_list(lexicon, path)
    _drop_misleading_slips(lexicon)
    # Word lists have some irregular plurals as entries of their own: `oxen`.
    for form, lemma, tag in lexicon.forms:
        stem = (form, tag.partition("\t")[0])
        if (
            (lemma, tag) in lexicon.replaced
            and form != lemma
            and stem[1] == "NOUN"
            and lexicon.stems.get(stem) in (LISTED_STEM, USED_STEM)
        ):
            del lexicon.stems[stem]
    _add_contractions(lexicon, treebank)
    return lexicon


def whole_words(treebank: list[ConlluSentence]) -> list[ConlluWord]:
    """The parts of a word that was split by mistake carry the whole word's lemma, or none."""
    words = []
    for sentence in treebank:
        all_words = sentence.words
        broken = {word.head for word in all_words if word.relation == "goeswith"}
        words += [
            word
            for number, word in enumerate(all_words, 1)
            if word.relation != "goeswith" and number not in broken
        ]
    return words


def is_slip(word: ConlluWord) -> bool:
    """A misspelling or a shortening that the treebank marks."""
    return re.search(r"Typo=|Abbr=|Style=", word.feats) is not None


def form_key(form: str) -> str:
    return fold(plain(form))


def lemma_of(word: ConlluWord) -> str:
    return plain(word.form if word.lemma == "_" else word.lemma)


def _shared_tag(words: list[ConlluWord], by_category: dict[tuple[str, ...], str]) -> str:
    """The tag of words of one category, with only the features that they all have."""
    upos, xpos = words[0].upos, words[0].xpos
    shared = set.intersection(*(features_of(word.tag) for word in words))
    written = by_category.get((upos, xpos))
    if written and shared >= features_of(written):
        return written
    return with_features(words[0].tag, shared)


def _add_words(
    lexicon: Lexicon, words: list[ConlluWord], by_category: dict[tuple[str, ...], str]
) -> None:
    groups = defaultdict(list)
    for word in words:
        groups[form_key(word.form), lemma_of(word), word.upos, word.xpos].append(word)
    stems: Counter[tuple[str, str]] = Counter()
    for (form, lemma, upos, _), group in groups.items():
        entry = (form, lemma, _shared_tag(group, by_category))
        if _is_shorthand(form, group):
            continue
        if not all(map(is_slip, group)):
            lexicon.forms[entry] = -math.log(len(group))
        else:
            is_unlikely = "Typo=" in group[0].feats or len(form) == 1
            lexicon.slips[entry] = -math.log(len(group)) + (SLIP if is_unlikely else 0.0)
        if entry[2] in by_category.values() and lemma[-1].isalpha():
            stems[lemma, upos] += len(group)
    lexicon.stems = {stem: -math.log(count) for stem, count in stems.items()}


def _is_shorthand(form: str, group: list[ConlluWord]) -> bool:
    """A letter or two for a word, as `K` for `thousand`. Elsewhere they are units and variables."""
    if not form.isalpha() or fold(lemma_of(group[0])).replace(".", "") == form:
        return False
    if not all(map(is_slip, group)):
        return len(form) == len(group) == 1 and form.isascii()
    if len(form) == 1:
        return len(group) < COMMON_SLIP or group[0].upos not in ("AUX", "PART", "PRON")
    return len(form) == 2 and group[0].upos in ("NOUN", "NUM", "PROPN", "ADJ", "ADV", "VERB")


def _drop_misleading_slips(lexicon: Lexicon) -> None:
    """A rare misspelling that is another word, as `loose` for `lose`, is mostly that word."""
    sound = {form for form, _, _ in lexicon.forms} | {lemma for lemma, _ in lexicon.stems}
    lexicon.slips = {
        (form, lemma, tag): cost
        for (form, lemma, tag), cost in lexicon.slips.items()
        if form not in sound or cost <= SLIP - math.log(COMMON_SLIP)
    }


def _add_guesses(
    lexicon: Lexicon, words: list[ConlluWord], by_category: dict[tuple[str, ...], str]
) -> None:
    """The tags of unknown words that are their own lemma, by shape."""
    counts = Counter(form_key(word.form) for word in words)
    groups = defaultdict(list)
    totals: Counter[Shape] = Counter()
    for word in words:
        form = plain(word.form)
        if counts[fold(form)] <= RARE or shape(form) == Shape.SYMBOL:
            totals[shape(form)] += 1
            if lemma_of(word) in (form, fold(form)):
                groups[shape(form), lemma_of(word) == form, word.upos, word.xpos].append(word)
    for (kind, as_written, _, _), group in groups.items():
        if (share := len(group) / totals[kind]) >= MIN_GUESS_SHARE:
            tag = by_category.get((group[0].upos, group[0].xpos)) or _shared_tag(group, {})
            cost_of_shape = GUESSED_LOWER if kind == Shape.LOWER else GUESSED_OTHER
            lexicon.guesses[kind, as_written, tag] = cost_of_shape - math.log(share)
    for kind in sorted(set(Shape) - {kind for kind, _, _ in lexicon.guesses}):
        lexicon.guesses[kind, True, "X\t_\t_"] = 2 * GUESSED_LOWER


def _add_contractions(lexicon: Lexicon, treebank: list[ConlluSentence]) -> None:
    """A lost apostrophe that leaves another word (`id`, `mothers`) counts only if it is common."""
    tokens = [t for sentence in treebank for t in sentence.tokens if len(t.words) > 1]
    splits = Counter((form_key(t.form), tuple(form_key(w.form) for w in t.words)) for t in tokens)
    slips = {form_key(t.form) for t in tokens if any("Typo=Yes" in word.feats for word in t.words)}
    stems = {fold(lemma) for lemma, _ in lexicon.stems}
    for (form, words), count in splits.items():
        is_word = form.isalpha() and (form in stems or (words[-1] == "s" and words[0] in stems))
        if count >= COMMON_SLIP or not (form in slips and is_word):
            lexicon.contractions[form, words] = -math.log(count)


def _add_word_list(lexicon: Lexicon, path: Path) -> None:
    for number, line in enumerate(read_source(path).splitlines(), 1):
        if line.strip() and not line.startswith("#"):
            if len(row := line.split("\t")) != 2:
                raise InputError(f"{path}, line {number}: expected a lemma, a tab and a UPOS")
            lexicon.stems.setdefault((plain(row[0].strip()), row[1].strip()), LISTED_STEM)


def _add_wordnet(
    lexicon: Lexicon, folder: Path, rules: list[list[str]], by_category: dict[tuple[str, ...], str]
) -> None:
    if not rules:
        raise InputError(f"{folder}: to read WordNet, add --sources english")
    for _, part, common, capitalised in (rule for rule in rules if rule[0] == "stems"):
        index = map(str.split, read_source(folder / f"index.{part}").splitlines())
        used = {row[0] for row in index if not row[0].isdigit() and row[5 + int(row[3])] != "0"}
        for line in read_source(folder / f"data.{part}").splitlines():
            if not line.startswith(" "):  # the licence is indented
                fields = line.split(" ")
                for name in fields[4 : 4 + 2 * int(fields[3], 16) : 2]:
                    if _LISTABLE.fullmatch(lemma := name.partition("(")[0]):
                        upos = common if lemma.islower() else capitalised
                        cost = USED_STEM if lemma in used else LISTED_STEM
                        lexicon.stems.setdefault((lemma, upos), cost)
    exceptions = [rule for rule in rules if rule[0] == "exceptions"]
    for part in dict.fromkeys(rule[1] for rule in exceptions):
        for line in read_source(folder / f"{part}.exc").splitlines():
            form, lemma, *_ = line.split()
            fits = (rule[3:] for rule in exceptions if rule[1] == part and form.endswith(rule[2]))
            upos, categories = next(fits, ("", ""))
            for tag in (by_category[upos, xpos] for xpos in categories.split()):
                known = (lemma, upos) in lexicon.stems and (lemma, tag) not in lexicon.replaced
                if known and form != lemma and form.isalpha():
                    lexicon.add_irregular(form, lemma, tag)
