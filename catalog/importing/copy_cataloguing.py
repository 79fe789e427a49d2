"""Copy cataloguing: finding another library's record by its number, over SRU, and starting ours from it."""

import html
import re
import time
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, urlsplit

from django.conf import settings
from django.utils.translation import gettext as _
from stdnum import isbn

from catalog.accounts.models import User
from catalog.database.deadlocks import atomic_with_retries
from catalog.errors import PartbookError
from catalog.formats.detecting import read_bytes
from catalog.formats.incoming import Incoming, Visibility
from catalog.importing.models import SourceRecord
from catalog.importing.naming import adopt
from catalog.importing.terms import catalogue_terms
from catalog.importing.updating import without_links
from catalog.music.standard_numbers import read_isbn, read_ismn
from catalog.music.text import clean
from catalog.records.models import Event, Resource
from catalog.records.revisions import note_event
from catalog.records.starting import create
from catalog.schema.description import Level
from catalog.schema.models import current_profile
from vocab_cache import throttle
from vocab_cache.asking import room_to_wait
from vocab_cache.errors import UnavailableError
from vocab_cache.transport import Request, fetch

MOST_RECORDS = 10
# The Bath profile has no index for ISMNs, so those are looked for anywhere, and the answers checked.
INDEXES = {"isbn": "bath.isbn", "ismn": "cql.anywhere", "lccn": "bath.lccn"}
_LCCN = re.compile(r"(?:lccn[ :]*)?([a-z]{0,3}) *(?:(\d\d|20\d\d) *- *(\d{1,6})|(\d{8}|20\d{8}))(?: */.*)?", re.A)
_COUNT = re.compile(rb"<(?:\w+:)?numberOfRecords\b[^>]*>\s*(\d{1,12})")
_DIAGNOSTIC = re.compile(rb"<(?:\w+:)?diagnostic\b[^>]*>(.*?)</(?:\w+:)?diagnostic>", re.S)

# Each is a kind of number, and one way to write it.
Spellings = list[tuple[str, str]]


@dataclass(frozen=True)
class Server:
    key: str
    name: str
    url: str
    indexes: dict[str, str]


@dataclass
class Answer:
    server: Server
    records: list[Incoming] = field(default_factory=list)
    failure: str = ""


def servers() -> list[Server]:
    chosen = dict(re.findall(r"(\w+)\s*=\s*([\w.-]+)", settings.SRU_INDEXES))
    known = [
        Server("sru", urlsplit(settings.SRU_URL).hostname or "SRU", settings.SRU_URL, INDEXES | chosen),
        Server("loc-sru", _("Library of Congress"), settings.LOC_SRU_URL, INDEXES),
    ]
    return [server for server in known if server.url]


def spellings(typed: str) -> Spellings:
    """Ten digits may be both an ISBN and an LCCN, and a record may have either length of an ISBN or ISMN."""
    if ismn := read_ismn(typed):
        return [("ismn", ismn.value), ("ismn", f"M{ismn.value[4:]}")]
    found: Spellings = []
    if lccn := _LCCN.fullmatch(re.sub("[‐-―−]", "-", clean(typed[:200]).lower())):
        found.append(("lccn", lccn[1] + (lccn[4] or lccn[2] + lccn[3].zfill(6))))
    if (number := read_isbn(typed)) and (number.valid or not found):
        forms = [number.value]
        if number.valid and not isbn.to_isbn13(number.value).startswith("979"):
            forms += [isbn.to_isbn13(number.value), isbn.to_isbn10(number.value)]
        found += [("isbn", form) for form in dict.fromkeys(forms)]
    if not found:
        raise PartbookError(_("That is not an ISBN, an ISMN or an LCCN. Check it against the score."))
    return found


def search(server: Server, wanted: Spellings) -> Answer:
    try:
        with room_to_wait() as has_room:
            if not has_room:
                raise UnavailableError(_("It has been asked too often. Try again in a minute."))
            reply = _ask(server, wanted)
        records = _records_in(reply)
    except PartbookError as error:
        return Answer(server, failure=str(error))
    ismns = {value for kind, value in wanted if kind == "ismn"}
    return Answer(server, [one for one in records if not ismns or ismns & _ismns_of(one)])


@atomic_with_retries
def start_from(data: bytes, author: User) -> Resource:
    """A draft of the source record's edition. The other library's copies stay behind."""
    profile = current_profile()
    [record] = (one for one in read_bytes(data, profile, catalogue_terms()) if isinstance(one, Incoming))
    descriptions = [record.work, *filter(None, [record.instance])]
    adopt(descriptions, profile, None)
    made = [create(Level.WORK, without_links(record.work), author, None)]
    made += [create(Level.INSTANCE, without_links(one), author, made[0]) for one in descriptions[1:]]
    note_event(made, Event.Action.IMPORTED, author)
    text, is_base64 = SourceRecord.packed(record.source)
    made[-1].sources.create(position=1, format=record.source.format, text=text, is_base64=is_base64)
    return made[-1]


def _ask(server: Server, wanted: Spellings) -> bytes:
    url = urlsplit(server.url)
    folder, _slash, name = url.path.rpartition("/")
    parameters = {"version": "1.1", "recordSchema": "marcxml"} | dict(parse_qsl(url.query))
    query = " or ".join(f'{server.indexes[kind]}="{value}"' for kind, value in wanted)
    parameters |= {"operation": "searchRetrieve", "maximumRecords": str(MOST_RECORDS), "query": query}
    if not (settings.OFFLINE or throttle.take_turn(server.key)):
        raise UnavailableError(_("It has been asked too often. Try again in a minute."))
    # A catalogue's search takes longer than a heading's.
    deadline = time.monotonic() + 2 * settings.LOOKUP_SECONDS
    try:
        reply = fetch(f"{url.scheme}://{url.netloc}{folder}", Request(name, parameters, "application/xml"), deadline)
    except UnavailableError as error:
        throttle.note_failure(server.key, error)
        raise
    throttle.note_success(server.key)
    return reply


def _records_in(reply: bytes) -> list[Incoming]:
    count, diagnostic = _COUNT.search(reply), _DIAGNOSTIC.search(reply)
    if count and int(count[1]):
        entries = read_bytes(reply, current_profile(), catalogue_terms())
        if records := [one for one in entries if isinstance(one, Incoming) and one.visibility != Visibility.DELETED]:
            return records[:MOST_RECORDS]
    elif count and not diagnostic:
        return []
    if diagnostic:
        words = html.unescape(re.sub("<[^<>]*>", " ", diagnostic[1][:1000].decode(errors="replace")))
        raise UnavailableError(_("The server refused the search: %(cause)s") % {"cause": clean(words)})
    raise UnavailableError(_("The server's reply holds no MARC record."))


def _ismns_of(record: Incoming) -> set[str]:
    texts = record.instance.texts("ismn") if record.instance else []
    return {number.value for text in texts if (number := read_ismn(text))}
