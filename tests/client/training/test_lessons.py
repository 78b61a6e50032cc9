from harness import FIXTURES

from lexkin.training.lessons import choose_lessons
from lexkin.training.variations import varied
from lexkin_shared.treebanks.conllu import check_tree, read_sentences, read_treebank
from lexkin_shared.treebanks.gold import GoldText

ROWS = [
    "1 See see VERB VB _ 0 root _ _",
    "2 ( ( PUNCT -LRB- _ 3 punct _ _",
    "3 12 12 NUM CD _ 1 dep _ _",
    "4 ) ) PUNCT -RRB- _ 3 punct _ _",
]


def test_each_input_gives_an_equal_share_and_more_words_only_add_to_it():
    inputs = [
        ["\n\n".join(f"{name} {number} " + "word " * size for number in range(500))]
        for name, size in (("long", 38), ("short", 8))
    ]
    few, more = (choose_lessons(inputs, ["word"], set(), n, 1).paragraphs for n in (2000, 4000))
    assert more[: len(few)] == few
    for name in ("long", "short"):
        assert 950 <= sum(len(p.split()) for p in few if p.startswith(name)) <= 1050


def test_the_raw_text_shows_where_a_letter_ends_a_sentence():
    text = [
        "Carrots have plenty of vitamin A. The rest is water.",
        "We worked for Acme Inc.",
        "The letter was signed by J. Brahms in May.",
        "He wrote often to Dr. Brahms about it.",
        "so the cat and the dog and the rest " + "and the others " * 30,
    ]
    found = choose_lessons([text], ["the"], {"inc.", "dr."}, 5000, 1)
    assert sorted(found.endings) == ["Carrots have plenty of vitamin A.", text[1]]
    assert found.paragraphs[len(text) :] == [text[2]]


def test_varied_paragraphs_are_still_trees_over_their_text():
    sentences = read_treebank(FIXTURES / "tiny.conllu")
    treebank = [*sentences, *read_sentences([row.replace(" ", "\t") for row in ROWS], "")]
    found = varied([sentences] * 300, [sentences[:1]], treebank, 1)
    for sentence in (sentence for paragraph in found for sentence in paragraph):
        check_tree(sentence, "varied")
    text = GoldText.of([s for paragraph in found for s in paragraph], as_written=True).source.joined
    assert ".[" in text
    assert ".The" in text
    assert sentences[0].text.lower() in text
    assert sum(len(paragraph) > len(sentences) for paragraph in found) == 2
