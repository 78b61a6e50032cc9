"""Load what the pages share before the server takes requests, so that none has to wait for it."""

import gc
from contextlib import suppress

from lexkin.explorer.rendering import load_templates
from lexkin.explorer.site import Site
from lexkin.thesaurus import Thesaurus
from lexkin_semantics.store.stored_text import CACHED, stored_text
from lexkin_shared.errors import LexkinError, UnknownWordError
from lexkin_shared.linguistics.tags import CONTENT

TERMS = 200  # of the best, among which one is likely to be a phrase
HELD = ("statements", "definitions", "defining", "relations")  # tables of which a page reads much


def warm_up(site: Site) -> None:
    """It fails if there is no finished workspace."""
    if site.reference is not None:
        Thesaurus(site.reference)
    thesaurus = site.thesaurus
    corpus, terms = thesaurus._corpus, thesaurus.terms(TERMS) if thesaurus.has_terms else []
    phrases = [term.key for term in terms if " " in term.term and term.count][:1]
    keys = [*(word.key for word in thesaurus.keywords(1)), *(phrases or [t.key for t in terms[:1]])]
    for key in keys:
        with suppress(UnknownWordError):
            thesaurus.sketch(key)
            thesaurus.examples(key, top=1)
            for upos in CONTENT:
                thesaurus.similar(key, upos=upos)
            thesaurus.similar(key, related=True)
    for batch in corpus.finished.batches[:CACHED]:
        stored_text(corpus.workspace.text(batch.name))
    for name in HELD if terms else ():
        if corpus.entries.files.table(name).exists():
            corpus.entries.table(name).hold()
    for key in keys if terms else ():
        with suppress(LexkinError):  # the page that needs what is lacking will say so
            if concept := site.concept(key):
                thesaurus.concept(concept.id)
                thesaurus._entry(key, 1, is_brief=True)
                thesaurus.suggest(key, "broader")
    load_templates()
    gc.freeze()  # or a page would now and then wait for a search through all of that
