"""What LC's authority record or Wikidata's item states of a work, as a record's rows."""

from collections.abc import Generator, Iterable
from contextlib import suppress

from django.conf import settings
from django.utils import timezone

from catalog.errors import PartbookError
from catalog.formats.detecting import read_bytes
from catalog.formats.incoming import IncomingAuthority
from catalog.formats.terms import shipped_term
from catalog.music.keys import parse_key
from catalog.music.medium import KEYBOARDS, is_ensemble, read_count
from catalog.music.numbers import read_opus, read_thematic
from catalog.reference.authorities import as_stated
from catalog.reference.described import is_original
from catalog.schema.description import Row, Values
from catalog.schema.music_rows import term_row
from catalog.schema.performers import MEDIUM
from catalog.schema.profile import shipped_profile
from vocab_cache.asking import Inquiry, ask
from vocab_cache.clients import CLIENTS
from vocab_cache.clients.base import Exchange
from vocab_cache.clients.loc import marc_record
from vocab_cache.clients.wikidata_works import WorkStatements, work_statements
from vocab_cache.live import FRESH_FOR
from vocab_cache.models import Reply
from vocab_cache.transport import NotFoundError, Request
from vocab_cache.vocabularies import Vocabulary, vocabularies

NUMBERS = ("serial_number", "opus_number", "thematic_number")
_FIELDS = (*NUMBERS, "key", "performers", "origin_date")
_ANY_BYTES = "latin-1"


def source_of(uri: str) -> Vocabulary | None:
    """That of a work whose facts can be asked for."""
    for key in ("name-titles", "wikidata-works"):
        vocabulary = vocabularies()[key]
        if vocabulary.identifier_in(uri) and CLIENTS[vocabulary.service].address and not settings.OFFLINE:
            return vocabulary
    return None


def stated_at(uris: Iterable[str], composer: str) -> dict[str, Values]:
    """All are asked at once. One that gave no answer is left out."""
    stated: dict[str, Values] = {}
    asked = []
    for uri in uris:
        if vocabulary := source_of(uri):
            received: dict[str, bytes] = {}
            exchange = _exchange(vocabulary, uri, composer, received, stated)
            kept = _kept(vocabulary, uri)
            asked.append((uri, Inquiry(vocabulary, exchange, dict(kept)), kept, received))
    ask([inquiry for _uri, inquiry, _kept_bodies, _received in asked])
    for uri, inquiry, kept, received in asked:
        if inquiry.is_answered and received != kept:
            _keep(inquiry.vocabulary, uri, received)
    return stated


def _exchange(
    vocabulary: Vocabulary, uri: str, composer: str, received: dict[str, bytes], stated: dict[str, Values]
) -> Exchange:
    """It leaves each reply in `received`, and the rows in `stated`."""
    identifier = vocabulary.identifier_in(uri) or ""
    if vocabulary.service == "wikidata":
        stated[uri] = _in_statements((yield from _noting(work_statements(identifier), received)), composer)
        return
    try:
        stated[uri] = _in_authority((yield from _noting(marc_record(vocabulary, identifier), received)))
    except NotFoundError:
        stated[uri] = {}


def _noting[T](steps: Generator[Request, bytes, T], received: dict[str, bytes]) -> Generator[Request, bytes, T]:
    try:
        request = next(steps)
        while True:
            received[request.target] = yield request
            request = steps.send(received[request.target])
    except StopIteration as end:
        result: T = end.value
        return result


def _kept(vocabulary: Vocabulary, uri: str) -> dict[str, bytes]:
    fresh = Reply.objects.filter(received_at__gt=timezone.now() - FRESH_FOR)
    bodies = fresh.filter(vocabulary=vocabulary.key, query=f"facts:{uri}").values_list("bodies", flat=True).first()
    return {target: body.encode(_ANY_BYTES) for target, body in (bodies or {}).items()}


def _keep(vocabulary: Vocabulary, uri: str, received: dict[str, bytes]) -> None:
    bodies = {target: body.decode(_ANY_BYTES) for target, body in received.items()}
    state = {"bodies": bodies, "received_at": timezone.now()}
    Reply.objects.update_or_create(vocabulary=vocabulary.key, query=f"facts:{uri}", defaults=state)


def _in_authority(record: bytes) -> Values:
    """The heading of an arrangement or a part has the key and medium of the original, so it gives only numbers."""
    with suppress(PartbookError):
        for entry in read_bytes(record, shipped_profile(), shipped_term):
            if isinstance(entry, IncomingAuthority) and entry.work:
                work = as_stated(entry.work)
                return {key: work.rows(key) for key in (_FIELDS if is_original(work) else NUMBERS)}
    raise ValueError("it is no authority record for a work")


def _in_statements(statements: WorkStatements, composer: str) -> Values:
    """Where Wikidata has several keys, opus numbers or years, none is taken."""
    values: Values = {"performers": _performers(statements.instruments)}
    opus = {read_opus(text) or read_opus(f"op. {text}") for text in statements.opus_numbers}
    thematic = []
    # A code without its letters could be any catalogue's.
    for code in statements.catalogue_codes:
        if code.lower().startswith("op"):
            opus.add(read_opus(code))
        elif number := read_thematic(code, composer):
            thematic.append(number)
    values["thematic_number"] = [Row(text=number) for number in dict.fromkeys(thematic)]
    for key, texts in (("opus_number", opus), ("origin_date", set(statements.years))):
        if len(texts) == 1 and (text := texts.pop()):
            values[key] = [Row(text=text)]
    if len(statements.keys) == 1 and (named := parse_key(statements.keys[0])) and not named.assumed:
        values["key"] = [term_row("key", named.label)]
    return values


def _performers(instruments: list[tuple[str, str]]) -> list[Row]:
    """Wikidata does not say whether its list is whole, and often has one violin for a quartet's two."""
    rows = []
    for label, quantity in instruments:
        if not (label and (term := shipped_term("medium", label))):
            continue
        row = Row(medium=term)
        if read_count(quantity):
            row["count"] = quantity
        elif len(instruments) > 1 and term.label not in KEYBOARDS and not is_ensemble(term.label):
            row["count"] = "?"
        rows.append(row)
    return [Row(heading=MEDIUM, partial="yes"), *rows] if rows else []
