import random

import pytest
from harness import answer, lexkin, write_jsonl

from lexkin import Thesaurus

TOPICS = {
    "animal": (
        "owl moth fox rabbit squirrel badger sparrow hawk beetle lizard".split(),
        "hungry wild nocturnal furry".split(),
        "hunted chased devoured".split(),
        "cave forest meadow burrow".split(),
    ),
    "sport": (
        "racket helmet glove ball stick whistle jersey trophy net paddle".split(),
        "wooden new expensive broken".split(),
        "bought swung polished".split(),
        "stadium gym locker shop".split(),
    ),
}


@pytest.fixture(scope="module")
def bats(tmp_path_factory):
    """Two in three bats are animals."""
    chance, folder = random.Random(1), tmp_path_factory.mktemp("bats")

    def sentence(topic):
        nouns, *rest = TOPICS[topic]
        noun = chance.choice([*nouns, "bat"])
        adjective, verb, place = map(chance.choice, rest)
        return f"They {verb} the {adjective} {noun} near the {chance.choice(nouns)} in the {place}."

    topics = ["animal", "animal", "sport"] * 10
    texts = [(f"{t}-{n}", " ".join(sentence(t) for _ in range(60))) for n, t in enumerate(topics)]
    lexkin("run", write_jsonl(folder / "c.jsonl", texts), "--out", folder / "w", "--rounds", 0)
    return folder / "w"


@pytest.mark.slow
def test_a_word_of_two_topics_has_two_senses(bats):
    found = answer("senses", bats, "bat", "--top", 4)
    assert [sense["share"] for sense in found] == pytest.approx([2 / 3, 1 / 3], abs=0.08)
    for sense, (topic, words) in zip(found, TOPICS.items(), strict=True):
        other = {
            w for name, kinds in TOPICS.items() if name != topic for kind in kinds for w in kind
        }
        assert {neighbour["lemma"] for neighbour in sense["neighbours"]} & set(words[0])
        assert not {neighbour["lemma"] for neighbour in sense["neighbours"]} & other
        assert sense["contexts"]
        assert not {context["lemma"] for context in sense["contexts"]} & other
        assert {example["document"].split("-")[0] for example in sense["examples"]} == {topic}


@pytest.mark.slow
def test_a_word_of_one_topic_has_one_sense(bats):
    assert [sense.share for sense in Thesaurus(bats).senses("owl")] == [1]


def test_every_word_has_a_sense_however_rare(workspace):
    thesaurus = Thesaurus(workspace)
    for word in ("function", "alert", "quickly", "Python"):
        assert sum(sense.share for sense in thesaurus.senses(word)) == pytest.approx(1, abs=0.01)
