"""What is derived from a revision: the words that find it, and its references."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from django.db import transaction

from catalog.music.text import fold
from catalog.records.models import Outdated, Reference, Resource
from catalog.records.resolving import with_current_names
from catalog.records.signals import announce
from catalog.schema.description import Description
from catalog.schema.models import current_profile
from catalog.schema.profile import Profile
from catalog.schema.readers import usual_form
from catalog.schema.wording import byline_of, title_of

# As many as are indexed again within a fraction of a second.
AT_ONCE = 100
_FINDING_SECTIONS = {"titles", "people", "music", "publication", "numbers", "holding", "local"}


@dataclass(frozen=True, slots=True)
class Derived:
    title: str
    byline: str
    barcode: str
    words: str

    @classmethod
    def of(cls, description: Description, profile: Profile) -> "Derived":
        barcode = description.first("barcode")[:200]
        return cls(title_of(description), byline_of(description), barcode, _search_words(description, profile))

    def columns(self, identifier: str) -> dict[str, str]:
        search_text = f" {identifier} {self.words} "
        return {"title": self.title, "byline": self.byline, "barcode": self.barcode, "search_text": search_text}


def references_in(description: Description) -> set[tuple[str, str, str]]:
    """Each is a field's key, a relation and a URI."""
    return {
        (key, row.text("relation"), ref.uri)
        for key, rows in description.values.items()
        for row in rows
        for ref in row.refs()
        if ref.uri
    }


def index_draft(resource: Resource) -> None:
    _store_columns([resource])
    _store_references(resource, resource.draft, published=False)


def index_published(resource: Resource) -> None:
    _store_references(resource, resource.describe(resource.published), published=True)


def reindex_users_of(*uris: str, later: bool = False) -> None:
    """Thousands of records may name one composer, and would keep every save waiting. So many are only noted."""
    users = set(Reference.objects.filter(uri__in=uris).values_list("source", flat=True))
    if later or len(users) > AT_ONCE:
        Outdated.objects.bulk_create((Outdated(resource_id=number) for number in users), ignore_conflicts=True)
    elif users:
        _reindex(users)


def reindex_outdated() -> bool:
    """A few of those that were noted. False if there were none."""
    if not Outdated.objects.exists():
        return False
    with transaction.atomic():
        numbers = list(Outdated.objects.order_by("pk").values_list("pk", flat=True)[:AT_ONCE])
        Outdated.objects.filter(pk__in=numbers).delete()
        _reindex(numbers)
    return True


def _reindex(numbers: Collection[int]) -> None:
    _store_columns(list(Resource.objects.filter(pk__in=numbers).select_related("working")))
    announce(numbers)


def _store_columns(resources: Sequence[Resource]) -> None:
    profile = current_profile()
    for resource, description in zip(resources, with_current_names([one.draft for one in resources]), strict=True):
        columns = Derived.of(description, profile).columns(resource.identifier)
        if changed := {name: value for name, value in columns.items() if getattr(resource, name) != value}:
            for name, value in changed.items():
                setattr(resource, name, value)
            resource.save(update_fields=list(changed))


def _search_words(description: Description, profile: Profile) -> str:
    texts = []
    for spec in profile.at(description.level):
        if spec.key in description.values and spec.section in _FINDING_SECTIONS:
            for part in spec.parts:
                if part.widget == "flag" or part.name == "non_filing":
                    continue
                for text in description.texts(spec.key, part.name):
                    texts.append(text)
                    if part.reads or spec.section == "numbers":
                        # E.X. 1234 is also found as EX1234, and an ISBN without its hyphens.
                        texts += [usual_form(part.reads, text), fold(text).replace(" ", "")]
    return " ".join(dict.fromkeys(fold(" ".join(texts)).split()))


def _store_references(resource: Resource, description: Description, *, published: bool) -> None:
    wanted = references_in(description)
    stored = resource.references.filter(published=published)
    if set(stored.values_list("key", "relation", "uri")) != wanted:
        stored.delete()
        Reference.objects.bulk_create(
            Reference(source=resource, published=published, key=key, relation=relation, uri=uri)
            for key, relation, uri in sorted(wanted)
        )
