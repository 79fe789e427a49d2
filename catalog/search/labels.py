"""Terms in the reader's language."""

from collections.abc import Iterable
from functools import cache

from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from catalog.languages import other_languages
from catalog.schema.description import Ref
from catalog.search.facet_values import value_for
from vocab_cache.models import Term
from vocab_cache.shipped import ShippedTerm, shipped_terms

# Broad terms of families.toml that no record is likely to use, so that the shipped list does without them.
FAMILIES = {
    "string instrument": gettext_lazy("string instrument"),
    "percussion instrument": gettext_lazy("percussion instrument"),
}


def in_readers_language(refs: Iterable[Ref]) -> dict[Ref, str]:
    labels = {ref: ref.label for ref in refs}
    if (language := get_language()) in other_languages():
        stored = dict(Term.objects.filter(uri__in={ref.uri for ref in labels}).values_list("uri", "labels"))
        return {ref: stored.get(ref.uri, {}).get(language, ref.label) for ref in labels}
    return labels


def shipped_label(list_key: str, heading: str) -> str:
    """`heading` may be folded."""
    if term := shipped_by_value(list_key).get(value_for(heading)):
        return term.label_in(get_language())
    return str(FAMILIES.get(heading, heading))


def performer_label(term: str, number: int = 1, hands: int = 0) -> str:
    label = shipped_label("medium", term)
    if hands:
        label += ", " + _("%(value)s hands") % {"value": hands * number}
    return f"{number} × {label}" if number > 1 else label


@cache
def shipped_by_value(list_key: str) -> dict[str, ShippedTerm]:
    return {value_for(term.label): term for term in shipped_terms(list_key)}
