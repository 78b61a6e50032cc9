"""Tables of terms, as people keep them."""

import gzip
import os
import threading
from datetime import date

import pytest
from documents import ods, xlsx
from made_tables import Table

from lexkin.vocabularies.tables.roles import meaning_of
from lexkin_semantics.results import Note
from lexkin_semantics.vocabulary.incoming import UNNAMED
from lexkin_shared.errors import InputError


@pytest.fixture
def table(tmp_path):
    def read(content, name="terms.csv", **options):
        return Table(tmp_path / name, content, **options)

    return read


def test_a_usual_glossary(table):
    read = table(
        "Our glossary;;\n\n"
        "Preferred term;Also known as;Abbr.;Do not use;Definition;Source;Scope note;Domain;POS;"
        "Reviewer\n"
        'write-ahead log;"redo log | journal";WAL;xlog;"A log; it comes first, always.";ch. 3;'
        "n/a;Storage;noun;Ann\n"
        "commit;-;;;;;Also a noun.;;v.;\n"
    )
    assert read.names == [["write-ahead log", "~redo log", "~journal", "~WAL", "!xlog"], ["commit"]]
    log = read["write-ahead log"]
    assert log.notes == (Note("definition", "A log; it comes first, always.", "en", "ch. 3"),)
    assert (log.topic, log.kept, log.names[3].kind) == (
        "Storage",
        {"column:Reviewer": "Ann"},
        "abbreviation",
    )
    assert log.id.startswith(UNNAMED) and read["commit"].names[0].upos == "VERB"
    kinds = ("preferred", "admitted", "deprecated", "definition", "note")
    assert read.stated == {"topic", "upos", *((kind, "en") for kind in kinds)}
    (notice,) = read.notices
    assert "'Reviewer'" in notice and "--column Reviewer=ROLE" in notice


@pytest.mark.parametrize(
    ("heading", "meaning"),
    {
        "English": ("term", "en"),
        "fr": ("term", "fr"),
        "pt_BR": ("term", "pt-BR"),
        "English (UK)": ("term", "en-GB"),
        "Term (de)": ("term", "de"),
        "Definition FR": ("definition", "fr"),
        "French synonyms": ("synonym", "fr"),
        "skos:prefLabel@es": ("term", "es"),
        "altLabel@zh-Hant": ("synonym", "zh-Hant"),
        "Synonym(s)": ("synonym", ""),
        "Synonym 2": ("synonym", ""),
        "Synonyms (separated by commas)": ("synonym", ""),
        "Used for (UF)": ("synonym", ""),
        "Scope note (SN)": ("note", ""),
        "Don’t use": ("deprecated", ""),
        "ID/URI": ("id", ""),
        "Parent ID": ("broader-id", ""),
        "Parent (ID)": ("broader-id", ""),
        "Level 2": ("level", ""),
        "Synonyms / do not use": (None, ""),
        "No.": None,
        "Term owner": None,
        "Definition date": None,
        "French reviewer": None,
    }.items(),
)
def test_a_heading(heading, meaning):
    found = meaning_of(heading)
    assert (found and found[:2]) == meaning


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (["a; b|c\n- d"], ["a", "b", "c", "d"]),
        (["a, b", "c,d"], ["a", "b", "c", "d"]),
        (["1,2-dichloroethane, N,N-dimethyl"], ["1,2-dichloroethane", "N,N-dimethyl"]),
        (["salt (dry; fine, white), Acme, Inc."], ["salt (dry; fine, white)", "Acme, Inc."]),
        (["Korea, South; ROK", "Smith, Adam"], ["Korea, South", "ROK", "Smith, Adam"]),
        (['"Smith, Adam", b', "inflation, rate of"], ["Smith, Adam", "b", "inflation, rate of"]),
        (["'=SUM", '="007"', "'tis", "N/A", "—"], ["=SUM", "007", "'tis"]),
    ],
)
def test_several_names_in_a_cell(table, cells, names):
    quoted = (cell.replace('"', '""') for cell in cells)
    read = table("Term,Synonyms\n" + "".join(f'x,"{cell}"\n' for cell in quoted))
    assert read.names == [["x", *(f"~{name}" for name in names)]]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (
            "Korea, South\nterm\nDefinition\nNone\n",
            [["Korea, South"], ["term"], ["Definition"], ["None"]],
        ),
        ("Terms\ncar; motorcar\n", [["car", "~motorcar"]]),
        ("car\tA vehicle with four wheels.\nname\tWhat a thing is called.\n", [["car"], ["name"]]),
        ("EN,fr,PT\ncar,voiture,carro\nbus,n/a,\n", [["car", "voiture@fr", "carro@pt"], ["bus"]]),
        (
            "Term,Synonym\ncar,auto\nbus,\ncar,motor\n,wheels\n",
            [["car", "~auto", "~motor", "~wheels"], ["bus"]],
        ),
        ("Term,Domain\nbank,Money\nbank,Rivers\n", [["bank"], ["bank"]]),
        (
            "Avoid,Use instead\nblacklist,denylist\nslave,replica\nstandby,replica\n",
            [["denylist", "!blacklist"], ["replica", "!slave", "!standby"]],
        ),
        (
            "Term,Use instead\nslave,standby\nstandby,replica\nreplica,\n",
            [["replica", "!slave", "!standby"]],
        ),
        ("Term,USE,UF\nauto,car,\ncar,,auto; motor\n", [["car", "~auto", "~motor"]]),
        ("term\tdefinition\tsee\nRow\t\tTuple\nTuple\tSome values.\t\n", [["Tuple", "~Row"]]),
        ("Acronym,Stands for\nWAL,write-ahead log\n", [["write-ahead log", "~WAL"]]),
        ("Term,Def\nA\nant,x\nTerm,Def\nB\nbee,y\nC\ncat,z\n", [["ant"], ["bee"], ["cat"]]),
        ("Term,Def\nC\ncat,z\n", [["C"], ["cat"]]),
        ("sep=;\nTerm;Synonyms\na,b;c\n", [["a,b", "~c"]]),
    ],
)
def test_a_layout(table, text, names):
    assert table(text).names == names


def test_one_row_for_each_name(table):
    read = table(
        "Concept ID,Term,Language,Term status\n7,auto,en,forbidden\n7,car,English,Preferred\n"
        ",motor,en,admitted\n7,voiture,fr,preferredTerm-admn-sts\nhttp://x.org/8,bus,en,preferred\n"
    )
    assert read.names == [["car", "voiture@fr", "!auto", "~motor"], ["bus"]]
    assert [(r.id, r.iri) for r in read.records] == [("7", ""), ("http://x.org/8",) * 2]
    assert ("deprecated", "fr") in read.stated and "status" not in read.stated


@pytest.mark.parametrize(
    "text",
    [
        "Term,Parent\nanimal,\ndog,Animal\npuppy,dog\ncat,animal\n",
        "ID,Term,Parent\n1,animal,\n2,dog,1.0\n3,puppy,2\n4,cat,1\n",
        "ID,Term,Parent ID\nc,puppy,b\na,animal,\nb,dog,a\nd,cat,a\n",
        'Term,NT\nanimal,"dog, cat"\ndog,puppy\n',
        "Level 1,Level 2,Level 3\nanimal,dog,puppy\nanimal,cat,\n",
        "Level 1,Level 2,Level 3\nanimal,,\n,dog,\n,,puppy\n,cat,\n",
        "Level 1,Level 2,Term\nanimal,dog,puppy\nanimal,,cat\n",
        "Level,Term\n1,animal\n2,dog\n3,puppy\n2,cat\n",
        "Level,Term\n1,animal\n1.1,dog\n1.1.1,puppy\n1.2,cat\n",
        "animal\n\tdog\n\t\tpuppy\n\tcat\n",
    ],
)
def test_a_hierarchy(table, text):
    read = table(text)
    assert read.links() == {("dog", "animal"), ("puppy", "dog"), ("cat", "animal")}
    assert len(read.records) == 4 and "broader" in read.stated


def test_a_link_is_in_the_language_of_the_table(table):
    read = table("Term,French,BT\nbread,pain,\npain,douleur,\nache,mal,pain\n")
    assert read.links() == {("ache", "pain")}


def test_a_link_keeps_a_name_whole_and_may_lead_outside(table):
    read = table('Term,See also\n"Korea, South",\nSeoul,"Korea, South; Asia"\n')
    assert read.links("related") == {("Seoul", "Korea, South"), ("Seoul", "?Asia")}


@pytest.mark.parametrize(
    ("text", "message", "columns"),
    [
        ("Foo,Bar\ncar,auto\n", "'Foo', 'Bar' .* --column Foo=term", {"foo": "term"}),
        ("car,auto\nbus,coach\n", "--column 1=term if", {"1": "term", "2": "synonym"}),
        ("Term,Preferred term\nauto,car\n", "'Preferred term=ROLE'", {"Preferred term": "use"}),
        ("Term,Non-preferred\ncar,auto\n", "Non-preferred=synonym or", {"Non-preferred": "avoid"}),
        ("Term,Status\ncar,draft\nbus,hmm\n", "line 3: 'hmm'.*Status=keep", {"Status": "keep"}),
        (
            "Term,BT,Domain\na,,x\na,,y\nb,a,\n",
            "line 4: 'a' may mean .*line 2 or",
            {"BT": "ignore"},
        ),
    ],
)
def test_a_doubt_is_named_and_can_be_settled(table, text, message, columns):
    with pytest.raises(InputError, match=message):
        table(text)
    assert table(text, **columns).records


@pytest.mark.parametrize(
    ("content", "columns", "message"),
    [
        ("Term\ncar\n", {"Term": "boss"}, "'boss' is not a column's role"),
        ("Term\ncar\n", {"Other": "synonym"}, "no such column"),
        ("Term,Definition\ncar,Big, and fast\n", {}, "line 2: there are 3 cells under 2"),
        ('Term,Definition\ncar,"Big\nbus,Bigger\n', {}, "line 2: the quote"),
        ("Term,Definition\n", {}, "has no terms"),
        ('{"term": "car"}', {}, "is not SKOS, TBX or a table"),
        ("@prefix s: <http://x.org/> .", {"a": "term"}, "--column is for tables"),
        (bytes(range(256)), {}, "not text"),
        (gzip.compress(b"Term\ncar\n" * 99)[:-9], {}, "terms.csv"),
    ],
)
def test_what_is_refused(table, content, columns, message):
    with pytest.raises(InputError, match=message):
        table(content, **columns)


def test_a_heading_whose_cells_disagree_is_only_kept(table):
    read = table("Term,Level,Status\ncar,beginner,green\n")
    assert read["car"].kept == {"column:Level": "beginner", "column:Status": "green"}
    assert read.stated == {("preferred", "en")} and len(read.notices) == 2


def test_every_sheet_is_read_or_named(table):
    content = xlsx(
        Cover=[["Our glossary"], ["Ask Ann"]],
        IT=[["ID", "Term", "Parent", "Since"], [1, 802.11, None, date(2020, 1, 2)], [2, 404, 1]],
        Money=[["Terms of money"], [], ["ID", "Term", "Parent"], [1, "bank"], [2, "vault", 1]],
        French=[["Term"], ["pain"]],
        Log=[["Who", "When"], ["Ann", "May"]],
        hidden=[["Term"], ["abacus"]],
    )
    read = table(content, "terms.xlsx")
    assert read.names == [["802.11"], ["404"], ["bank"], ["vault"], ["pain@fr"]]
    assert read.links() == {("404", "802.11"), ("vault", "bank")}
    assert read["802.11"].kept == {"column:Since": "2020-01-02"}
    for name in ("Cover", "Log", "hidden"):
        assert any(f"'{name}'" in notice and "passed over" in notice for notice in read.notices)


def test_the_content_tells_the_format(table, tmp_path):
    assert table(ods([["Term"], ["café"]]), "terms").names == [["café"]]
    packed = gzip.compress("Term\tUF\ncafé\tbar\n".encode("utf-16"))
    os.mkfifo(pipe := tmp_path / "pipe.xls")
    threading.Thread(target=pipe.write_bytes, args=[packed], daemon=True).start()
    assert Table(pipe, language="fr").names == [["café@fr", "~bar@fr"]]
