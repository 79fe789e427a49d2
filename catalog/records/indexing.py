"""What is derived from a revision: the words that find it, and its references."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from catalog.music.text import fold
from catalog.records.followers import Follower, Write
from catalog.records.models import Reference, Resource
from catalog.records.pending import Kind, note_pending
from catalog.records.resolving import with_current_names
from catalog.schema.description import Description
from catalog.schema.models import current_profile
from catalog.schema.profile import Profile
from catalog.schema.readers import usual_form
from catalog.schema.wording import byline_of, title_of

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
    if changed := _outdated_columns([resource]).get(resource):
        for name, value in changed.items():
            setattr(resource, name, value)
        resource.save(update_fields=list(changed))
    _store_references(resource, resource.draft, published=False)


def index_published(resource: Resource) -> None:
    _store_references(resource, resource.describe(resource.published), published=True)


def reindex_users_of(*uris: str) -> None:
    users = set(Reference.objects.filter(uri__in=uris).values_list("source", flat=True))
    note_pending(users, Kind.WORDING)


def _prepare_titles(numbers: list[int], _kind: Kind) -> Write:
    resources = Resource.objects.filter(pk__in=numbers).select_related("working")
    return partial(_store_titles, _outdated_columns(list(resources)))


def _store_titles(outdated: dict[Resource, dict[str, str]]) -> None:
    """It waits for nobody: one that someone is changing, or has changed since it was read, is noted again."""
    wanted = Resource.objects.filter(pk__in=[resource.pk for resource in outdated])
    versions = dict(wanted.select_for_update(skip_locked=True, no_key=True).values_list("pk", "version"))
    missed = []
    for resource, columns in outdated.items():
        if versions.get(resource.pk) == resource.version:
            Resource.objects.filter(pk=resource.pk).update(**columns)
        else:
            missed.append(resource.pk)
    note_pending(missed, Kind.WORDING, follower=TITLES.name)


def _outdated_columns(resources: Sequence[Resource]) -> dict[Resource, dict[str, str]]:
    profile, outdated = current_profile(), {}
    for resource, description in zip(resources, with_current_names([one.draft for one in resources]), strict=True):
        columns = Derived.of(description, profile).columns(resource.identifier)
        if changed := {name: value for name, value in columns.items() if getattr(resource, name) != value}:
            outdated[resource] = changed
    return outdated


# A save writes its own title and byline. They follow only a name or term's new wording.
TITLES = Follower("titles", {Kind.WORDING}, _prepare_titles)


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
