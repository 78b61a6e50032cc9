"""What a reader gives, as the glossary that a writer gets, without a workspace between them."""

import json
from dataclasses import replace

from lxml import etree
from made_concepts import concept
from rdflib import BNode

from lexkin.exports.glossaries import write_glossary
from lexkin_semantics.concepts.scheme import Glossary
from lexkin_semantics.results import Label


def written(incoming, kind, out, base_iri=None):
    records = {record.id: record for record in incoming.records}

    def described(record):
        def ends(field):
            return [id_ for id_ in getattr(record, field) if id_ in records]

        def starts(field):
            return [other.id for other in records.values() if record.id in getattr(other, field)]

        links = {"broader": ends("broader"), "narrower": starts("broader")}
        links |= {
            key: [*dict.fromkeys(ends(key) + starts(key))] for key in ("related", "opposites")
        }
        main = record.main_name("en")
        made = concept(main.text, id=record.id, topic=record.topic or None, **links)
        return replace(
            made,
            upos=main.upos or "NOUN",
            labels=[
                Label(n.text, n.language or "en", n.status, n.kind, 0, []) for n in record.names
            ],
            notes=[replace(note, language=note.language or "en") for note in record.notes],
            iri=record.iri or None,
            linked={id_: records[id_].main_name("en").text for id_ in made.linked},
        )

    kept = json.loads(json.dumps([{id_: r.kept for id_, r in records.items()}, incoming.kept]))
    glossary = Glossary("work", "work", "en", [*map(described, records.values())], *kept)
    write_glossary(glossary, kind, out, base_iri)
    return out


def edited(incoming, id_, **fields):
    """Without any field, the concept is rejected."""
    records = [replace(r, **fields) if r.id == id_ else r for r in incoming.records]
    return replace(incoming, records=[r for r in records if fields or r.id != id_])


def modelled(incoming):
    """Whatever the ids are, and whichever end states a link."""
    labels = {record.id: record.main_name("en").text for record in incoming.records}
    found = set()
    for record in incoming.records:
        label = labels[record.id]
        found |= {(label, n.text, n.language or "en", n.status) for n in record.names}
        found |= {(label, said) for said in (*record.notes, record.topic) if said}
        found |= {(label, "is under", labels[id_]) for id_ in record.broader if id_ in labels}
        near = (id_ for id_ in record.related + record.opposites if id_ in labels)
        found |= {frozenset((label, labels[id_])) for id_ in near}
    return found


def triples(graph):
    """A blank node stands as all that it says."""

    def term(node):
        if isinstance(node, BNode) and (node, None, None) in graph:
            said = graph.predicate_objects(node)
            return frozenset((p, term(o)) for p, o in said if not p.endswith("#broader"))
        return node

    return {(term(subject), predicate, term(value)) for subject, predicate, value in graph}


def entries(path):
    """By id: the attributes and the text of each element of a TBX entry, in their order."""
    return {
        entry.get("id"): [(dict(e.attrib), (e.text or "").strip()) for e in entry.iter()]
        for entry in etree.parse(path).iter("{*}termEntry", "{*}conceptEntry")
    }
