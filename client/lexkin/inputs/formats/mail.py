"""A mail message: what its sender wrote, without quoted replies, signature and attachments."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from email import message_from_bytes, policy
from email.message import EmailMessage
from email.utils import getaddresses, parsedate_to_datetime
from typing import Any

from lexkin.inputs.encodings import labelled
from lexkin.inputs.formats.html import html_prose
from lexkin.inputs.records import WHOLE_FILE, Document, Problem, Record, Skip
from lexkin.inputs.sources import Source

MAX_CONTAINERS = 200

_CONTAINER = re.compile(rb"(?im)^content-type:\s*(?:multipart|message)/")
_WROTE = r"(?:wrote|writes|said|schrieb|écrit|escribió|scritto|schreef|skrev|escreveu)"
_ATTRIBUTION = re.compile(
    rf"(?m)^(?:(?:On|Am|Le|El|Il|Op|Den|Em) (?=.*\d).{{1,200}}[^.!?\n]\n(?=.{{0,60}}\n))?"
    rf"(?=.*(?:\b{_WROTE}\b|@|^Quoting )).{{1,300}}: *\n\s*(?=^ ?>)"
)
_LAST_ATTRIBUTION = re.compile(rf"(?m)^(?=.*\d).{{1,300}}\b{_WROTE}\b.{{0,80}}:\s*\Z")
_FORWARDED = re.compile(r"(?im)^(?:-+ *forwarded .*|begin forwarded message:)\n\s*(?:[\w-]+:.*\n)*")
_EARLIER = re.compile(
    r"(?m)^(?:-- ?$| *-{2,} *(?:Original|Ursprüngliche|Message d'origine|Mensaje original).*-{2,}"
    r"|(?:_{10,}\s*)?\*?(?:From|Von|De) ?:.*\n(?:[\w *-]{2,12}:.*\n){0,3}"
    r"\*?(?:Sent|Date|Gesendet|Envoyé|Enviado) ?:)"
)
_QUOTING = re.compile(
    r"gmail_(quote|signature)|moz-(cite-prefix|signature)|\w+_quoted|protonmail_quote"
)


def records(source: Source) -> Iterator[Record]:
    yield message_record(source.stream.whole(), WHOLE_FILE, source)


def message_record(data: bytes, line: int, source: Source) -> Record:
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data = data.decode("utf-16", "replace").encode()
    data = re.sub(rb"\r\n?", b"\n", data.removeprefix(b"\xef\xbb\xbf")).lstrip()
    if b"quoted-printable" in data.lower():
        data = re.sub(rb"=[ \t]+\n", b"=\n", data)  # some servers pad lines
    if len(_CONTAINER.findall(data)) > MAX_CONTAINERS:
        return Skip(line, Problem.TOO_LARGE, f"over {MAX_CONTAINERS} of its parts hold other parts")
    try:
        message = message_from_bytes(data, EmailMessage, policy=policy.default)
        bodies = (message.get_body((kind,)) for kind in ("plain", "html"))
        text = next(
            filter(None, (_written(body, source) for body in bodies if body is not None)), ""
        )
    except Exception as error:  # the library raises nearly anything on a damaged header
        return Skip(line, Problem.MALFORMED, f"the message cannot be read: {error}")
    return Document(line, [text], fields=_fields(message))


def _written(body: Any, source: Source) -> str:
    data, encoding = body.get_payload(decode=True) or b"", body.get_content_charset("us-ascii")
    try:
        text = data.decode("utf-8" if encoding == "us-ascii" else labelled(encoding) or "utf-8")
    except UnicodeError:  # the label is wrong, or there is none
        text = Source.of(source.name, "", data, source.options).text.whole()
    text = text.replace("\r\n", "\n")
    if body.get_content_subtype() == "html":
        text = _LAST_ATTRIBUTION.sub("", html_prose(text, is_page=False, hides=_is_quoted)[0])
    elif str(body.get_param("format", "")).lower() == "flowed":
        joint = "" if str(body.get_param("delsp", "")).lower() == "yes" else " "
        text = re.sub(
            r"(?m)^ ", "", re.sub(r"(?m)^(?!>|-- $)(.*) \n(?=[^>\n])", rf"\1{joint}", text)
        )
    text = _EARLIER.split(_FORWARDED.sub("\n", text), maxsplit=1)[0]
    text = re.sub(r"(?m)^ {0,3}>.*|^Sent from my .{1,30}$", "", _ATTRIBUTION.sub("", text))
    return re.sub(r"\n\s*\n", "\n\n", text).strip()


def _is_quoted(tag: str, attributes: Mapping[str, str]) -> bool:
    is_reply = tag == "blockquote" and attributes.get("type") == "cite"
    return is_reply or _QUOTING.search(attributes.get("class", "")) is not None


def _fields(message: EmailMessage) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for field, header in {"title": "subject", "sender": "from", "date": "date"}.items():
        with suppress(Exception):  # a damaged header must not cost the text
            fields[field] = str(message.get(header, ""))
    if "sender" in fields:
        fields["author"] = [name or address for name, address in getaddresses([fields["sender"]])]
    with suppress(KeyError, ValueError, OverflowError):
        fields["date"] = parsedate_to_datetime(fields["date"])
    return fields
