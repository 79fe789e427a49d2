"""A title page stays with the record that it made."""

from uuid import UUID

from django.db.models import Q

from catalog.accounts.models import User
from catalog.editor.assist.new_record import NewRecord
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.title_pages.layout import Layout
from catalog.title_pages.models import TitlePage


def keep_with_record(new_record: NewRecord, token: UUID, author: User, resource: Resource, **_signal: object) -> None:
    page = TitlePage.objects.filter(token=token).first()
    if page is None and not new_record.typed:
        return
    page = page or TitlePage.objects.create(token=token, author=author)
    layout = Layout(new_record.text, page.pictures)
    page.facts = []
    for offer in new_record.accepted:
        words = " … ".join(new_record.text[start:end] for start, end in offer.spans)
        source = offer.proposal.source if offer.proposal else offer.source
        fact = {"name": offer.name, "value": offer.shown, "words": words, "source": source}
        page.facts.append(fact | {"assumed": offer.assumed or offer.undecided, "spots": layout.spots(offer.spans)})
    page.text, page.leftovers, page.resource, page.form = new_record.typed, new_record.leftovers, resource, ""
    page.save(update_fields=["facts", "text", "leftovers", "resource", "form"])


def title_page_of(record: Record) -> TitlePage | None:
    """The latest, whether it made the edition, a copy, or something that has been merged into those."""
    ours = [record.main_resource, *record.items]
    merged = Resource.objects.filter(merged_into__in=ours).values("pk")
    return TitlePage.objects.filter(Q(resource__in=ours) | Q(resource__in=merged)).order_by("pk").last()
