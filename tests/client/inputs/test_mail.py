import pytest

HEAD = "From: =?utf-8?q?Zo=C3=AB?= <z@example.org>\nSubject: Room\nDate: 2 Apr 2024 09:12 +0000\n"
HTML = "Content-Type: text/html\n\n<p>Yes.</p><div>On 1 April, Bo wrote:</div>{}"


@pytest.mark.parametrize(
    "rest",
    [
        "\nYes.\n\nOn Mon, 1 Apr 2024 at 17:02, The Book Club <\nb@example.org> wrote:\n\n> Well?\n",
        "\nAm 01.04.2024 schrieb Bo:\n> Well?\n>> Hm.\n\nYes.\n-- \nZoe, treasurer\n",
        "\nYes.\n\n-----Original Message-----\nFrom: Bo\n\nWell?\n",
        "\nYes.\n\nFrom: Bo <b@example.org>\nSent: Monday\nTo: Zoe\n\nWell?\n",
        "Content-Transfer-Encoding: quoted-printable\n\nY= \nes=2E\n",
        "Content-Transfer-Encoding: base64\n\nWWVzLg==\n",
        "Content-Type: text/plain; format=flowed; delsp=yes\n\nY \nes.\n",
        "Content-Type: text/plain; charset=no-such\n\nYes.\n",
        HTML.format('<blockquote type="cite">Well?</blockquote>'),
        HTML.format('<div class="gmail_quote">Well?</div>'),
        "Content-Type: multipart/mixed; boundary=b\n\n--b\n\nYes.\n--b\n"
        "Content-Disposition: attachment; filename=a.txt\n\nAttached.\n--b--\n",
    ],
)
def test_a_message_gives_what_its_sender_wrote(read, rest):
    found = read("a.eml", (HEAD + rest).replace("\n", "\r\n"))
    assert found.texts == {"a.eml": "Yes."}
    fields = {name: values[0] for name, values in found.fields["a.eml"].items()}
    assert (fields["title"], fields["author"], fields["date"][:10]) == ("Room", "Zoë", "2024-04-02")
    assert fields["sender"] == "Zoë <z@example.org>"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_mailbox_has_a_document_for_each_message(read, end):
    start = f"From z@example.org Tue Apr  2 09:12:00 2024\n{HEAD}"
    box = f"{start}\nFrom here, go north.\n>From there, west.\n\n{start}"
    box += "Content-Type: text/plain; charset=iso-8859-1\n\nIt’s a café.\n"
    assert read("Inbox", box.replace("\n", end).encode("cp1252")).texts == {
        "Inbox:1": "From here, go north.\nFrom there, west.",
        "Inbox:9": "It’s a café.",
    }


def test_a_memo_is_not_taken_for_mail(read):
    memo = "From: the office\nTo: all\n\n> Keep the gate shut.\n"
    assert read("memo.txt", memo).texts == {"memo.txt": memo}
