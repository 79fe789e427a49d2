"""The answer to each verb, as the elements inside the one that is named after it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils import timezone

from catalog.database.read_snapshot import read_snapshot
from catalog.harvesting.arguments import ProtocolError, Selection, check_prefix, datestamp, no_sets
from catalog.harvesting.datestamps import catch_up
from catalog.harvesting.markup import branch, leaf
from catalog.harvesting.metadata import FORMATS
from catalog.harvesting.models import Datestamp
from catalog.harvesting.served import served_records
from catalog.records import identifiers
from catalog.records.models import Event
from catalog.schema.models import Library
from vocab_cache.contact import contact

RECORDS_AT_ONCE, HEADERS_AT_ONCE = 100, 1000
PATIENCE_SECONDS = 45


class StillStampingError(Exception):
    """An answer now would leave changes out."""


@dataclass(frozen=True)
class Answer:
    arguments: dict[str, str]
    library: Library
    address: str

    def elements(self) -> list[str]:
        return {
            "Identify": self._identify,
            "ListMetadataFormats": self._formats,
            "ListSets": self._sets,
            "GetRecord": self._record,
            "ListIdentifiers": self._list,
            "ListRecords": self._list,
        }[self.arguments["verb"]]()

    def _identify(self) -> list[str]:
        earliest = Event.objects.order_by("pk").values_list("created_at", flat=True).first()
        facts = {
            "repositoryName": str(self.library),
            "baseURL": self.address,
            "protocolVersion": "2.0",
            "adminEmail": _contact(),
            "earliestDatestamp": datestamp(earliest or timezone.now()),
            "deletedRecord": "persistent",
            "granularity": "YYYY-MM-DDThh:mm:ssZ",
            "compression": "gzip",
        }
        return [leaf(name, text) for name, text in facts.items()]

    def _formats(self) -> list[str]:
        if "identifier" in self.arguments and not self._stamp().digest:
            raise ProtocolError("noMetadataFormats", "This record has been deleted.")
        return [
            branch(
                "metadataFormat",
                leaf("metadataPrefix", prefix),
                leaf("schema", one.schema),
                leaf("metadataNamespace", one.namespace),
            )
            for prefix, one in FORMATS.items()
        ]

    def _sets(self) -> list[str]:
        if "resumptionToken" in self.arguments:
            raise ProtocolError("badResumptionToken", "This repository gave no such resumptionToken.")
        raise no_sets()

    def _record(self) -> list[str]:
        check_prefix(self.arguments["metadataPrefix"])
        return self._records([self._stamp()], self.arguments["metadataPrefix"])

    def _list(self) -> list[str]:
        """In the order of the records' numbers, in which a change during a harvest moves nothing."""
        selection, whole = Selection.asked_for(self.arguments), self.arguments["verb"] == "ListRecords"
        stamps, most = Datestamp.objects.filter(**selection.bounds()), RECORDS_AT_ONCE if whole else HEADERS_AT_ONCE
        if not selection.after:
            _stamp_changes()
            selection = replace(selection, size=stamps.count())
        found = list(stamps.filter(pk__gt=selection.after).select_related("main_resource").order_by("pk")[: most + 1])
        if not (page := found[:most]):
            raise ProtocolError("noRecordsMatch", "No record has a datestamp in that range.")
        elements = self._records(page, selection.prefix) if whole else [self._header(one, one.digest) for one in page]
        if selection.after or len(found) > most:
            following = replace(selection, after=page[-1].pk, cursor=selection.cursor + len(page))
            size = max(selection.size, selection.cursor + len(found))
            place = {"completeListSize": str(size), "cursor": str(selection.cursor)}
            elements.append(leaf("resumptionToken", following.token if len(found) > most else "", place))
        return elements

    def _stamp(self) -> Datestamp:
        _stamp_changes()
        identifier = self.arguments["identifier"]
        _level, number = identifiers.parse(identifier.removeprefix(self.library.base_url))
        stamp = Datestamp.objects.select_related("main_resource").filter(pk=number).first()
        if stamp is None or identifier != self.library.base_url + stamp.main_resource.path:
            raise ProtocolError("idDoesNotExist", "No record has that identifier.")
        return stamp

    def _records(self, stamps: Sequence[Datestamp], prefix: str) -> list[str]:
        with read_snapshot():
            records = served_records([one.pk for one in stamps if one.digest], self.library.profile)
        written = {number: FORMATS[prefix].write(record, self.library) for number, record in records.items()}
        metadata = [branch("metadata", written[one.pk]) if one.pk in written else "" for one in stamps]
        return [branch("record", self._header(one, its), its) for one, its in zip(stamps, metadata, strict=True)]

    def _header(self, stamp: Datestamp, content: str) -> str:
        """A record without content is a deleted one."""
        return branch(
            "header",
            leaf("identifier", self.library.base_url + stamp.main_resource.path),
            leaf("datestamp", datestamp(stamp.changed_at)),
            attributes={} if content else {"status": "deleted"},
        )


def _stamp_changes() -> None:
    if not catch_up(PATIENCE_SECONDS):
        raise StillStampingError


def _contact() -> str:
    """The protocol demands an address with a domain. No account's is given away."""
    for address in (contact(), settings.DEFAULT_FROM_EMAIL):
        try:
            validate_email(address)
        except ValidationError:
            continue
        if "." in address.rpartition("@")[2]:
            return address
    return "nobody@partbook.invalid"
