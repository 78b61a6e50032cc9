"""Read the concepts back from each export, with other people's parsers."""

from typing import NamedTuple

import lxml.html
import openpyxl
from lxml import etree
from rdflib import DCTERMS, RDF, SKOS, Graph


class Read(NamedTuple):
    """A concept. Each reader gives them by the key that its format links by."""

    names: set
    definition: str | None
    source: str | None
    example: str | None
    topic: str | None
    broader: set
    related: set  # and opposite


def skos(path):
    graph = Graph().parse(path)

    def text(node, predicate):
        return node and (found := graph.value(node, predicate, any=False)) and str(found)

    return {
        node: Read(
            set(map(str, graph.objects(node, SKOS.prefLabel | SKOS.altLabel))),
            text(node, SKOS.definition),
            text(node, DCTERMS.source),
            text(node, SKOS.example),
            text(graph.value(None, SKOS.member, node), SKOS.prefLabel),
            set(graph.objects(node, SKOS.broader)),
            set(graph.objects(node, SKOS.related)),
        )
        for node in graph.subjects(RDF.type, SKOS.Concept)
    }


def tbx(path):
    return {
        entry.get("id"): Read(
            set(entry.xpath(".//term/text()")),
            entry.findtext(".//descrip[@type='definition']"),
            entry.findtext("langSet/descripGrp/admin[@type='source']"),
            entry.findtext(".//tig//descrip[@type='context']"),
            entry.findtext("descrip[@type='subjectField']"),
            set(entry.xpath("ref[starts-with(., 'broader:')]/@target")),
            set(entry.xpath("ref[starts-with(., 'related:') or starts-with(., 'opp')]/@target")),
        )
        for entry in etree.parse(path).iter("termEntry")
    }


def xlsx(path):
    def lines(row, *columns):
        return {line for column in columns if row[column] for line in row[column].split("\n")}

    headings, *rows = openpyxl.load_workbook(path).active.values
    return {
        row["Id"]: Read(
            lines(row, "Preferred term", "Other names"),
            *(row[column] for column in ("Definition", "Source", "Example", "Topic")),
            lines(row, "Broader ids"),
            lines(row, "Related ids", "Opposite ids"),
        )
        for row in (dict(zip(headings, values, strict=True)) for values in rows)
    }


def html(folder):
    def read(page):
        def text(path):
            return page.xpath(f"string({path})") or None

        def links(*headings):
            paths = (f"//h2[.='{heading}']/following-sibling::ul[1]//@href" for heading in headings)
            return {href.rpartition("/")[2] for href in page.xpath("|".join(paths))}

        return Read(
            set(page.xpath("//h1/bdi/text() | //p[@class='names']/bdi/text()")),
            text("//figure[@class='definition']/blockquote"),
            text("//figure[@class='definition']//bdi"),
            text("//figure[@class='example']/blockquote"),
            text("//nav[@class='trail']/a[contains(@href, '#')]"),
            links("Broader"),
            links("Related", "Opposite"),
        )

    return {path.name: read(lxml.html.parse(path)) for path in folder.glob("concepts/*.html")}


READERS = {
    "skos": ("out.ttl", skos),
    "tbx": ("out.tbx", tbx),
    "xlsx": ("out.xlsx", xlsx),
    "html": ("out", html),
}


def by_names(concepts):
    """In an order and with links that do not depend on the format's keys."""

    def named(keys):
        return sorted(sorted(concepts[key].names) for key in keys)

    found = (
        c._replace(names=sorted(c.names), broader=named(c.broader), related=named(c.related))
        for c in concepts.values()
    )
    return sorted(found, key=repr)
