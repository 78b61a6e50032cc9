"""Write a table, read it as a vocabulary, and say in short what was read."""

from lexkin.vocabularies.reading import read_vocabulary
from lexkin_semantics.notices import noticed
from lexkin_semantics.vocabulary.incoming import BY_LABEL

_MARKS = {"preferred": "", "admitted": "~", "deprecated": "!"}


class Table:
    def __init__(self, path, content=None, language="en", **columns):
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        self.notices = []
        with noticed(self.notices.append):
            incoming = read_vocabulary(path, columns, language)
        self.records, self.stated = incoming.records, incoming.stated
        self._labels = {record.id: record.main_name(language).text for record in self.records}

    def __getitem__(self, label):
        (record,) = (record for record in self.records if self._labels[record.id] == label)
        return record

    @property
    def names(self):
        """By concept, as in `["car", "voiture@fr", "~motorcar", "!auto"]`."""
        return [
            [f"{_MARKS[n.status]}{n.text}@{n.language}".removesuffix("@en") for n in record.names]
            for record in self.records
        ]

    def links(self, kind="broader"):
        """A name that the table has no row for begins with `?`."""
        return {
            (self._labels[record.id], self._labels.get(id_, id_.replace(BY_LABEL, "?")))
            for record in self.records
            for id_ in getattr(record, kind)
        }
