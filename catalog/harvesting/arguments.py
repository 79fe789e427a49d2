"""What a harvester may ask. The protocol's messages are for its operator, and stay in English."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime

from django.http import QueryDict

from catalog.harvesting.metadata import FORMATS

_LISTING = ({"metadataPrefix"}, {"from", "until", "set"})
# Each verb's required and optional arguments.
_VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), set()),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LISTING,
    "ListRecords": _LISTING,
}
_RESUMABLE = ("ListSets", "ListIdentifiers", "ListRecords")
_DATE = re.compile(r"\d{4}-\d\d-\d\d(T([01]\d|2[0-3]):\d\d:\d\dZ)?", re.ASCII)
_TOKEN = re.compile(r"(\w+),([^,]*),([^,]*),(\d{1,16}),(\d{1,16}),(\d{1,16})", re.ASCII)
# Responses repeat the arguments, and the protocol's schema allows these only such values.
_SYNTAX = {"metadataPrefix": r"[\w.!~*'()-]+", "set": r"[\w.!~*'()-]+(:[\w.!~*'()-]+)*"}


class ProtocolError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Selection:
    """A list, and a place in it. The token holds it all, so it never expires and any process can go on from it."""

    prefix: str
    first: str = ""
    last: str = ""
    after: int = 0
    cursor: int = 0
    size: int = 0

    @classmethod
    def asked_for(cls, arguments: dict[str, str]) -> Selection:
        if "resumptionToken" in arguments:
            return cls._resumed(arguments["resumptionToken"])
        selection = cls(arguments["metadataPrefix"], arguments.get("from", ""), arguments.get("until", ""))
        selection.bounds()
        check_prefix(selection.prefix)
        if "set" in arguments:
            raise no_sets()
        return selection

    @classmethod
    def _resumed(cls, token: str) -> Selection:
        refusal = ProtocolError("badResumptionToken", "This repository gave no such resumptionToken.")
        if not (found := _TOKEN.fullmatch(token)) or found[1] not in FORMATS:
            raise refusal
        selection = cls(found[1], found[2], found[3], int(found[4]), int(found[5]), int(found[6]))
        try:
            selection.bounds()
        except ProtocolError:
            raise refusal from None
        return selection

    @property
    def token(self) -> str:
        return f"{self.prefix},{self.first},{self.last},{self.after},{self.cursor},{self.size}"

    def bounds(self) -> dict[str, datetime]:
        """As lookups on a Datestamp. Both ends are included."""
        ends = {"changed_at__gte": (self.first, "T00:00:00Z"), "changed_at__lte": (self.last, "T23:59:59Z")}
        bounds = {lookup: _moment(text, time) for lookup, (text, time) in ends.items() if text}
        if self.first and self.last and len(self.first) != len(self.last):
            raise ProtocolError("badArgument", "from and until must have the same granularity.")
        if self.first > self.last != "":
            raise ProtocolError("badArgument", "from is later than until.")
        return bounds


def read_arguments(query: QueryDict) -> dict[str, str]:
    verbs = query.getlist("verb")
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise ProtocolError("badVerb", f"Give one verb: {', '.join(_VERBS)}.")
    arguments = {name: values[0] for name, values in query.lists()}
    required, optional = _VERBS[verbs[0]]
    if "resumptionToken" in arguments and verbs[0] in _RESUMABLE:
        required, optional = {"resumptionToken"}, set()
    faults = {
        "Missing": required - set(arguments),
        "Not allowed here": set(arguments) - required - optional - {"verb"},
        "Repeated": {name for name, values in query.lists() if len(values) > 1},
        "Empty or malformed": {
            name for name, value in arguments.items() if not re.fullmatch(_SYNTAX.get(name, ".+"), value, re.ASCII)
        },
    }
    if said := [f"{fault}: {', '.join(sorted(names))}." for fault, names in faults.items() if names]:
        raise ProtocolError("badArgument", " ".join(said))
    return arguments


def check_prefix(prefix: str) -> None:
    if prefix not in FORMATS:
        raise ProtocolError("cannotDisseminateFormat", f"The metadataPrefix is one of {', '.join(FORMATS)}.")


def no_sets() -> ProtocolError:
    return ProtocolError("noSetHierarchy", "This repository has no sets.")


def datestamp(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"


def _moment(text: str, time: str) -> datetime:
    refusal = ProtocolError("badArgument", "A date is written as 2024-05-31 or as 2024-05-31T14:30:00Z.")
    if not (found := _DATE.fullmatch(text)):
        raise refusal
    try:
        return datetime.fromisoformat(text if found[1] else text + time)
    except ValueError:
        raise refusal from None
