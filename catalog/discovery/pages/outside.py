"""Names and terms that are known by a URI: how our records word them, and links to other institutions' pages."""

from collections.abc import Iterable
from urllib.parse import urlsplit

from catalog.discovery.pages.lines import Value
from catalog.records.audience import public_description, public_references
from catalog.schema.description import Ref
from catalog.schema.readers import read_url
from vocab_cache.vocabularies import vocabularies


def as_published(uri: str) -> Ref | None:
    """As some public record has it; None if none does."""
    for use in public_references().filter(uri=uri).select_related("source__published")[:1]:
        rows = (row for rows in public_description(use.source).values.values() for row in rows)
        return next((ref for row in rows for ref in row.refs() if ref.uri == uri and not ref.is_record), None)
    return None


def outside_links(uris: Iterable[str]) -> list[Value]:
    return [_link(uri) for uri in dict.fromkeys(uris) if ":" in uri]


def source_of(uri: str) -> str:
    """Whose heading it is: what tells it from another that is written alike."""
    return _link(uri).linked if ":" in uri else ""


def _link(uri: str) -> Value:
    address = read_url(uri)
    if not address:
        return Value(uri)
    for vocabulary in vocabularies().values():
        if identifier := vocabulary.identifier_in(uri):
            return Value("", vocabulary.name, f" {identifier}", address)
    return Value("", urlsplit(address).netloc, "", address)
