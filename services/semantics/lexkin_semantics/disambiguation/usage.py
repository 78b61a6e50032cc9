"""How a word is used in its sentence, and how well a sense's frames and examples fit that."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from lexkin_semantics.disambiguation.wordnet import PARTS, Synset, WordNet
from lexkin_shared.linguistics.tags import features_of
from lexkin_shared.linguistics.xfst import read_rows
from lexkin_shared.treebanks.conllu import ConlluWord

PERSONS = (14, 18)  # WordNet's fields of groups and of people
_MARKERS = ("case", "mark")
_IGNORED = ("punct", "conj", "cc", "parataxis", "dep", "root", "aux", "cop", "advcl", "mark")


@dataclass(frozen=True)
class Surroundings:
    form: str
    is_name: bool  # it has a capital that its place in the sentence does not explain
    is_plural: bool
    complements: frozenset[str]  # of a verb, as in frames.tsv
    subject: str  # person, thing, or nothing if that is unknown
    slots: frozenset[str]  # its relations, with their prepositions
    fields: frozenset[str]  # those with the kind of word in them
    fillers: frozenset[str]  # and with the word itself


def usage_of(words: Sequence[ConlluWord], at: int, wordnet: WordNet) -> Surroundings:
    word = words[at]

    def under(index: int) -> list[int]:
        return [i for i, other in enumerate(words) if other.head == index + 1]

    def link(index: int) -> str:
        relation = words[index].relation
        marks = [words[i].lemma.lower() for i in under(index) if words[i].relation in _MARKERS]
        base = "obj" if relation == "nsubj:pass" else relation.partition(":")[0]
        return "/".join([base, *marks[:1]])

    def field(other: ConlluWord) -> int:
        senses = wordnet.senses(other.lemma, PARTS.get(other.upos, ""))
        features = features_of(other.tag)
        is_personal = "PronType=Prs" in features and "Gender=Neut" not in features
        if other.upos == "PROPN" or (other.upos == "PRON" and is_personal):
            return PERSONS[-1]
        return wordnet.synset(senses[0].synset).field if senses else -1

    links = [(link(i), words[i]) for i in under(at)]
    links += [(f"~{link(at)}", words[word.head - 1])] if word.head else []
    links = [
        (name, other) for name, other in links if name.strip("~").split("/")[0] not in _IGNORED
    ]
    subjects = [field(words[i]) for i in under(at) if words[i].relation == "nsubj"]
    return Surroundings(
        form=word.form,
        is_name=word.form[0].isupper() and any(other.form[0].isalpha() for other in words[:at]),
        is_plural="Number=Plur" in word.feats,
        complements=_complements(word, [words[i] for i in under(at)]),
        subject=""
        if max(subjects, default=-1) < 0
        else "person"
        if subjects[0] in PERSONS
        else "thing",
        slots=frozenset(name for name, _ in links),
        fields=frozenset(f"{name} {field(other)}" for name, other in links if field(other) >= 0),
        fillers=frozenset(f"{name} {other.lemma.lower()}" for name, other in links),
    )


def _complements(verb: ConlluWord, dependents: list[ConlluWord]) -> frozenset[str]:
    found = {"obj"} if "Voice=Pass" in verb.feats else set()
    for word in dependents:
        if word.relation in ("obj", "iobj"):
            found.add(word.relation)
        elif word.relation == "ccomp":
            found.add("that")
        elif word.relation == "obl":
            found.add("pp")
        elif word.relation == "xcomp":
            is_infinitive = "VerbForm=Inf" in word.feats
            found.add("adj" if word.upos != "VERB" else "inf" if is_infinitive else "ing")
    if found & {"inf", "adj", "ing"}:
        found = {"obj" if name == "iobj" else name for name in found}
    if found - {"obj", "pp"}:
        found.discard("pp")
    return frozenset(found or ["none"])


@cache
def _frames() -> dict[int, tuple[str, list[frozenset[str]]]]:
    rows = read_rows(Path(__file__).with_name("frames.tsv"))
    return {int(row[0]): (row[1], [frozenset(cell.split()) for cell in row[2:]]) for row in rows}


def frame_fit(usage: Surroundings, lemma: str, synset: Synset) -> dict[str, float]:
    """Whether one of the verb's frames has these complements, and also this subject."""
    numbers = [0, *(n for n, word in enumerate(synset.words, 1) if word.lower() == lemma)]
    frames = [_frames()[frame] for frame, word in synset.frames if word in numbers]
    fitting = [subject for subject, options in frames if usage.complements in options]
    return {
        "frame": bool(fitting),
        "share of frames": len(fitting) / max(len(frames), 1),
        "subject": usage.subject in [subject for subject, _ in frames],
    }


def example_fit(usage: Surroundings, examples: list[Surroundings]) -> dict[str, float]:
    """How much of the usage the sense's examples have too."""
    if not examples:
        return {}

    def shared(name: str) -> float:
        seen = getattr(usage, name)
        return len(seen & frozenset().union(*(getattr(example, name) for example in examples)))

    def mean(name: str) -> float:
        return sum(getattr(e, name) == getattr(usage, name) for e in examples) / (len(examples) + 1)

    marked = {slot for slot in usage.slots if "/" in slot}
    return {
        "has examples": 1,
        "example's complements": mean("complements") - 0.3,
        "example's number": mean("is_plural") * usage.is_plural,
        "example's prepositions": any(marked & example.slots for example in examples),
        "example's kinds": shared("fields"),
        "example's words": shared("fillers"),
    }
