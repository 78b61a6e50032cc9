import random
import zlib

import pytest
from documents import pdf
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase.pdfmetrics import stringWidth

WORDS = (
    "mill river carries grain toward harbour slowly while pilots watch the old Thames wall in 1851"
)


def prose(count, seed=0):
    chance = random.Random(seed)

    def sentence():
        return f"Then {' '.join(chance.choices(WORDS.split(), k=chance.randint(6, 25)))} again."

    return [" ".join(sentence() for _ in range(chance.randint(2, 4))) for _ in range(count)]


def width(text, size=10):
    return stringWidth(text, "Times-Roman", size)


def typeset(paragraphs, columns=1, rows=14, gutter=14):
    """Pages of (x, y, text), with an indent for each paragraph."""
    wide = (480 - gutter * (columns - 1)) / columns
    lines = [
        (12 * (not at), line.removeprefix("__ "))
        for text in paragraphs
        for at, line in enumerate(simpleSplit(f"__ {text}", "Times-Roman", 10, wide))
    ]
    pages = [[] for _ in range(0, len(lines), rows * columns)]
    for at, (indent, line) in enumerate(lines):
        page, column = divmod(at // rows, columns)
        pages[page].append((80 + column * (wide + gutter) + indent, 100 + at % rows * 12, line))
    return pages


def assert_whole(found, written):
    """Every sentence is inside one paragraph, in its order."""
    text, at = "¶".join(found), 0
    for sentence in " ".join(written).split(" again.")[:-1]:
        assert (at := text.find(f"{sentence.strip()} again.", at)) >= 0, sentence


@pytest.mark.parametrize("columns", [1, 2, 3])
@pytest.mark.parametrize("order", ["by column", "by row", "by chance"])
def test_columns_are_read_in_order_however_they_were_drawn(paragraphs, columns, order):
    pages = typeset(written := prose(14, columns), columns)
    for page in pages:
        if order == "by row":
            page.sort(key=lambda line: line[1])
        elif order == "by chance":
            random.Random(0).shuffle(page)
    pages[0].append((180, 70, "A Title That Spans All the Columns", 18))
    assert paragraphs("a.pdf", pdf(pages)) == ["A Title That Spans All the Columns", *written]


def test_a_line_that_juts_into_the_gutter_does_not_end_it(paragraphs):
    (page,) = typeset(prose(4), 2)
    x, y, text = page[5]
    while x + width(text) < 80 + 233 + 10:
        text += "i"
    page[5] = x, y, text
    assert " ".join(paragraphs("a.pdf", pdf([page]))) == " ".join(line[2] for line in page)


def test_a_page_that_is_stored_on_its_side(paragraphs):
    assert paragraphs("a.pdf", pdf(typeset(written := prose(5), 2), turned=True)) == written


@pytest.mark.parametrize("columns", [1, 2])
@pytest.mark.parametrize("pages", [2, 3, 6])
def test_heads_numbers_and_notes_stay_out_of_a_sentence(paragraphs, columns, pages):
    written = next(
        candidate for n in range(99) if len(typeset(candidate := prose(n), columns, 9)) == pages
    )
    sheets = typeset(written, columns, 9)
    for number, page in enumerate(sheets, 41):
        head = f"Waterways Journal   {number}" if number % 2 else f"{number}   Of Mills and Locks"
        page += [(80, 70, head), (80, 225, f"A remark on {WORDS.split()[number - 41]}", 8)]
        page.append((300, 760, f"Page {number} of 99"))
    found = paragraphs("a.pdf", pdf(sheets))
    assert_whole(found, written)
    assert [text[:8] for text in found if not text.startswith("Then")] == ["A remark"] * pages


@pytest.mark.parametrize(("x", "step"), [(50, 1), (50, 5), (590, 1), (66, 1)])
def test_line_numbers_are_left_out(paragraphs, x, step):
    pages = typeset(written := prose(6), rows=17)
    for at, page in enumerate(pages):
        numbers = enumerate(list(page), 17 * at + 1)
        page += [(x, line[1], str(number), 7) for number, line in numbers if number % step == 0]
    assert paragraphs("a.pdf", pdf(pages)) == written


def test_a_notes_mark_goes_and_a_power_stays(paragraphs):
    x, page = 80, []
    for text in ("The yard paid well.", "1", " It has 40 m", "2", " of roof in", "12", " all."):
        size = 7 if text.isdigit() else 10
        page.append((x, 100 - 3.5 * text.isdigit(), text, size))
        x += width(text, size)
    assert paragraphs("a.pdf", pdf([page])) == ["The yard paid well. It has 40 m2 of roof in all."]


@pytest.mark.parametrize("accents_last", [False, True])
def test_an_accent_joins_the_letter_under_it_and_no_other(paragraphs, accents_last):
    x, page, accents = 80, [], []
    for part in ("The caf", "´e", " of ", "´E", "mile in Z", "¨u", "rich isn´t `new'."):
        if part[0] in "´¨":
            centred = x + (width(part[1]) - width(part[0])) / 2
            raised = 100 - 2.2 * part[1].isupper()
            (accents if accents_last else page).append((centred, raised, part[0]))
            part = part[1]
        page.append((x, 100, part))
        x += width(part)
    assert paragraphs("a.pdf", pdf([page + accents])) == [
        "The café of Émile in Zürich isn´t `new'."
    ]


def test_the_document_shows_which_hyphens_are_breaks(read):
    lines = [
        "Sumoylated and co-opted proteins are common, and both sumo-",
        "ylation and the loss of tags affect the ones that were co-",
        "opted by a virus, as does their own well-",
        "known folding.",
    ]
    page = [(80, 100 + 12 * at, line) for at, line in enumerate(lines)]
    text = read("a.pdf", pdf([page])).texts["a.pdf"]
    assert all(word in text for word in ("both sumoylation", "were co-opted", "well-\nknown"))


def test_only_a_real_password_keeps_a_file_shut(read):
    def locked(password):
        return pdf([[(80, 100, "It is open.")]], encrypt=StandardEncryption(password, "owner"))

    found = read("a.pdf", locked(""))
    assert (found.texts, found.fields["a.pdf"]["title"]) == ({"a.pdf": "It is open."}, ["Report"])
    assert "without its password" in read("b.pdf", locked("secret")).warnings[0]


def test_a_scan_is_listed_with_advice(read):
    found = read("a.pdf", pdf([[], []]))
    assert (found.skipped, "OCR" in found.warnings[0]) == ([(1, "empty")], True)


@pytest.mark.parametrize("layers", [1, 2])
def test_a_stream_that_expands_too_far_is_refused(read, layers):
    packed = b" " * 50_000_000
    for _ in range(layers):
        packed = zlib.compress(packed)
    bomb = pdf([[(80, 100, "Text.")]]) + b"9 0 obj <<>> stream\n" + packed + b"\nendstream"
    assert read("a.pdf", bomb).skipped == [(1, "too large")]
