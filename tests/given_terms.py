"""The entries that lexkin gathers from a few given trees, so that no parser has a say.

A word of a tree is `form/lemma/UPOS/features/head/relation`. The features are short names with
commas between them. A contraction is written as `du=de/…+le/…`.
"""

import numpy as np
import pyarrow

from lexkin_semantics import findings
from lexkin_semantics.relations.dictionary import ordinary_words
from lexkin_semantics.rounds.given_trees import given_forest
from lexkin_semantics.store.database import Resources, connect
from lexkin_semantics.store.storage import write_table
from lexkin_semantics.store.workspace import Workspace
from lexkin_semantics.terms.added_entries import Additions
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.gathering import gather
from lexkin_semantics.terms.language import Language
from lexkin_semantics.words.links import word_keys
from lexkin_shared.payloads.forest import trees_of
from lexkin_shared.settings.model import THESAURUS, bundled

FEATURES = {
    **{name: f"Case={name}" for name in ("Nom", "Gen", "Dat", "Acc")},
    **{name: f"Gender={name}" for name in ("Masc", "Fem", "Neut", "Com")},
    **{name: f"Number={name}" for name in ("Sing", "Plur")},
    "Def": "Definite=Def|PronType=Art",
    "Part": "VerbForm=Part",
    "Cmp": "Degree=Cmp",
}


def language_of(code):
    return Language(bundled(code) / THESAURUS)


def conllu(sentence):
    lines, number = [], 0
    for token in sentence.split():
        written, _, words = token.rpartition("=")
        if written:
            lines.append(f"{number + 1}-{number + 2}\t{written}" + "\t_" * 8)
        for word in words.split("+"):
            form, lemma, upos, features, head, relation = word.split("/")
            feats = "|".join(sorted(FEATURES[name] for name in features.split(",") if name)) or "_"
            misc, number = "SpaceAfter=No" if form.endswith("'") else "_", number + 1
            cells = number, form, lemma or form, upos, "_", feats, head, relation, "_", misc
            lines.append("\t".join(map(str, cells)))
    return "\n".join(lines)


def text_of(sentence):
    forms = (token.partition("=")[0].partition("/")[0] for token in sentence.split())
    return " ".join(forms).replace("' ", "'")


def gathered(folder, language, *sentences, added=()):
    """The candidates that become entries, by the form under which each is shown."""
    row = {"id": "given", "offset": 0, "text": " ".join(map(text_of, sentences))}
    forest, best = given_forest([row | {"trees": "\n\n".join([*map(conllu, sentences), ""])}])
    trees, run = trees_of(forest, best.best, best.breaks), Workspace(folder).run("given")
    edition = Edition(
        run=run,
        files=run.entries("given"),
        index=run.index,
        batches={"only": 0},
        language=language,
        added=list(added),
        resources=Resources(),
    )
    for needed in (edition.files.mining, run.thesaurus):
        needed.mkdir(parents=True)
    words = word_keys(trees.words)[1]
    write_table(
        run.thesaurus / "words.parquet", pyarrow.table({"word": words, "id": range(len(words))})
    )
    findings.mine(edition, "only", trees)
    with connect(edition.resources, edition.files.mining) as database:
        is_free, ordinary = np.ones(len(words), np.bool_), ordinary_words(language)
        found, owners = gather(database, edition, len(trees.head), is_free, ordinary)
        additions = Additions(found, owners, len(words))
        additions.add(database, edition)
    return {candidate.term: candidate for candidate in (*found, *additions.new)}
