"""The headings that a batch of entries adds to the index, or rewords."""

from collections.abc import Iterable

from catalog.database.loading import insert_rows
from catalog.search.facet_values import Value
from catalog.search.filing import filing_key
from catalog.search.models import Heading
from catalog.search.names import Names

# A facet and one of its values.
HeadingKey = tuple[str, str]
_WORDING = ("label", "uri", "words")


class HeadingChanges:
    """A draft never rewords a heading, since the public may be reading it."""

    def __init__(self, drafted: Iterable[Value], published: Iterable[Value], names: Names) -> None:
        public = {value[:2]: value for value in published}
        values = {value[:2]: value for value in drafted} | public
        self._new = {key: _wording(value, names) for key, value in values.items()}
        self._numbers: dict[HeadingKey, int] = {}
        self._reworded: dict[int, list[str]] = {}
        stored = Heading.objects.filter(value__in={value for _facet, value in values})
        for number, facet, value, *wording in stored.values_list("pk", "facet", "value", *_WORDING):
            self._numbers[facet, value] = number
            wanted = self._new.pop((facet, value), wording)
            # The library's own names and terms read the same for everyone.
            may_reword = (facet, value) in public or value.startswith(("agents/", "terms/"))
            loses_its_uri = wording[1] and not wanted[1]
            if wanted != wording and may_reword and not loses_its_uri:
                self._reworded[number] = wanted

    def store(self) -> dict[HeadingKey, int]:
        """Gives the number of each heading."""
        for number, (label, uri, words) in self._reworded.items():
            Heading.objects.filter(pk=number).update(label=label, uri=uri, words=words, key=filing_key(label))
        rows = [(*key, *wording, filing_key(wording[0])) for key, wording in self._new.items()]
        added = insert_rows(Heading, ("facet", "value", *_WORDING, "key"), rows, return_keys=True)
        return self._numbers | dict(zip(self._new, added, strict=True))


def _wording(value: Value, names: Names) -> list[str]:
    if value.ref is None:
        return ["", "", ""]
    return [names.label(value.ref), value.ref.uri, f" {' '.join(names.words(value.ref))} "]
