"""A treebank of an invented language, with noun classes, a clitic and crossing arcs."""

import random

NOUNS = [
    start + end for start in "kor bal mit sen dur pol gam".split() for end in ("a", "ib", "ug")
]
VERBS = [start + "ar" for start in "tem lun rip vos nek zal".split()]


def plural(noun):
    return noun[:-1] + "es" if noun.endswith("a") else noun + "im"


def sentence(chance, spaced):
    def noun(head, relation):
        lemma, many = chance.choice(NOUNS), chance.random() < 0.5
        number = "Plur" if many else "Sing"
        return [plural(lemma) if many else lemma, lemma, "NOUN", f"Number={number}", head, relation]

    lemma, (ending, tense) = chance.choice(VERBS), chance.choice([("o", "Pres"), ("ati", "Past")])
    words = [
        noun(2, "nsubj"),
        [lemma[:-2] + ending, lemma, "VERB", f"Tense={tense}", 0, "root"],
        noun(2, "obj"),
    ]
    has_clitic = chance.random() < 0.4
    oblique = [["wu", "wu", "ADP", "_", 5, "case"], noun(2, "obl")]
    if has_clitic:
        words += oblique
    if chance.random() < 0.4:
        words.append(["yy", "yy", "ADJ", "_", 1, "amod"])  # over the verb
    words.append([".", ".", "PUNCT", "_", 2, "punct"])
    words[0][0] = words[0][0].capitalize()
    rows = []
    for number, (form, lemma, upos, feats, head, relation) in enumerate(words, 1):
        misc = "SpaceAfter=No" if form == "wu" or number == len(words) - 1 else "_"
        if not spaced:
            form, lemma, misc = ideographs(form), ideographs(lemma), "SpaceAfter=No"
        rows.append(
            f"{number}\t{form}\t{lemma}\t{upos}\t_\t{feats}\t{head}\t{relation}\t_\t{misc}\n"
        )
    return "".join(rows) + "\n"


def ideographs(text):
    return "".join("。" if c == "." else chr(0x4E00 + ord(c)) for c in text.lower())


def write_treebank(path, size, seed, spaced=True):
    chance = random.Random(seed)
    path.write_text("".join(sentence(chance, spaced) for _ in range(size)), encoding="utf-8")
    return path
