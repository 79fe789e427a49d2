"""Merges what a source says into the cache."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from django.db import transaction
from django.utils import timezone

from catalog.batching import batches
from catalog.database.locks import lock_until_commit
from catalog.music.text import clean
from vocab_cache.concept import Concept
from vocab_cache.index import BATCH, index_terms
from vocab_cache.models import MAX_URI, Term
from vocab_cache.vocabularies import vocabularies

# The name of a lock, for whoever makes or changes a term.
TERMS = "terms"
_FIELDS = [field.attname for field in Term._meta.concrete_fields]


@dataclass
class Changes:
    added: int = 0
    renamed: int = 0
    withdrawn: int = 0


def store_concepts(
    concepts: Sequence[Concept], *, from_file: bool = False, on_batch: Callable[[], None] = lambda: None
) -> Changes:
    """Writes in short transactions, so that cataloguers can save meanwhile. Each leaves whole, searchable terms."""
    concepts = list({each.uri: each for each in concepts if clean(each.label) and len(each.uri) <= MAX_URI}.values())
    changes = Changes()
    for batch in batches(concepts, BATCH):
        with transaction.atomic():
            lock_until_commit(TERMS)
            _store_batch(batch, from_file, changes)
        on_batch()
    return changes


def withdraw(uris: Sequence[str]) -> int:
    withdrawn = 0
    for batch in batches(uris, BATCH):
        terms = Term.objects.filter(uri__in=batch, deprecated=False)
        withdrawn += terms.update(deprecated=True, changed_at=timezone.now())
    return withdrawn


def _store_batch(concepts: Sequence[Concept], from_file: bool, changes: Changes) -> None:
    known = Term.objects.in_bulk([concept.uri for concept in concepts], field_name="uri")
    new: list[Term] = []
    changed: list[Term] = []
    for concept in concepts:
        term = known.get(concept.uri) or Term(uri=concept.uri, vocabulary=concept.vocabulary)
        before = [getattr(term, name) for name in _FIELDS]
        _merge(concept, term, from_file, changes)
        if term.pk is None:
            new.append(term)
        elif differing := [name for name, value in zip(_FIELDS, before, strict=True) if getattr(term, name) != value]:
            term.save(update_fields=differing)
            changed.append(term)
    changes.added += len(new)
    index_terms(Term.objects.bulk_create(new) + changed)


def _merge(concept: Concept, term: Term, from_file: bool, changes: Changes) -> None:
    declared = vocabularies().get(term.vocabulary)
    label = clean(concept.label)
    variants = [clean(variant) for variant in concept.variants]
    if term.is_shipped and ((declared and declared.own_labels) or label.casefold() == term.label.casefold()):
        variants.append(label)
    elif label != term.label:
        if term.is_from_source or term.is_shipped:
            term.former_label, term.changed_at = term.label, timezone.now()
            changes.renamed += 1
        term.label = label

    if concept.deprecated != term.deprecated and term.pk:
        changes.withdrawn += concept.deprecated
        term.changed_at = timezone.now() if concept.deprecated or term.former_label else None
    term.deprecated, term.replaced_by = concept.deprecated, concept.replaced_by

    stated = {code: text for code, written in concept.labels.items() if (text := clean(written))}
    term.labels = stated | term.labels if term.is_shipped else term.labels | stated
    for name in ("type", "note"):
        if not (term.is_shipped and getattr(term, name)):
            setattr(term, name, clean(getattr(concept, name)) or getattr(term, name))
    term.broader = "; ".join(map(clean, concept.broader)) or term.broader
    # A search reply may name only the variant that matched.
    kept = [] if from_file and concept.variants else term.variants
    term.variants = [variant for variant in dict.fromkeys(kept + variants) if variant and variant != term.label]
    term.is_from_source = True
    term.is_in_copy |= from_file
