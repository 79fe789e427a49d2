"""BIBFRAME 2 or 3, Partbook's or LC's, as records."""

from collections.abc import Iterator
from contextlib import closing
from typing import BinaryIO

from django.utils.translation import gettext as _

from catalog.formats.bibframe.reading.graph import Graph, Statement, as_ntriples, cut_out, from_ntriples, short, things
from catalog.formats.bibframe.reading.outline import STRUCTURE, Outline
from catalog.formats.bibframe.reading.parsing import BibframeError, triples
from catalog.formats.bibframe.reading.records import describe, summary
from catalog.formats.incoming import Damaged, Incoming, ReadResult, Source, TermFinder, Trace
from catalog.formats.links import LinkEnds
from catalog.schema.description import Description, Level
from catalog.schema.profile import Profile
from catalog.schema.wording import title_of


def read(
    file: BinaryIO, profile: Profile, find_term: TermFinder, *, encoding: str | None = None
) -> Iterator[ReadResult]:
    faults: list[str] = []
    outline, ends = Outline(), LinkEnds(profile)
    with closing(Graph()) as graph:
        graph.load(triples(file, encoding, faults), outline.notice)
        if not (records := outline.records()):
            raise BibframeError(faults[0] if faults else _("The file holds no BIBFRAME Work or Instance."))
        for position, (work, instance, others) in enumerate(records, 1):
            try:
                if not (work or instance):
                    raise BibframeError(_("It is an Item whose Instance is not in the file."))
                entry = _entry(position, [*filter(None, (work, instance)), *others], graph, outline, profile, find_term)
            except BibframeError as error:
                yield Damaged(position, f"<{instance or work or others[0]}>: {error}")
                continue
            entry.work = ends.without_inverses(entry.work)
            entry.instance = entry.instance and ends.without_inverses(entry.instance)
            entry.items = [ends.without_inverses(item) for item in entry.items]
            if faults:
                entry.remarks.append(_("Part of the file could not be read, so a record may lack some values."))
            yield entry
    yield from (Damaged(position, fault) for position, fault in enumerate(faults, len(records) + 1))


def trace(source: Source, profile: Profile, find_term: TermFinder) -> list[Trace]:
    roots, statements = from_ntriples(source.data)
    nodes = things(statements)
    entry = Incoming(0, source, Description(Level.WORK))
    outcomes = describe(entry, [nodes[name] for name in roots], {}, profile, find_term)
    return [
        Trace(f"{one.level.bibframe_name} {one.predicate}", summary(one.value), tuple(dict.fromkeys(one.became)))
        for one in outcomes
    ]


def _entry(
    position: int, roots: list[str], graph: Graph, outline: Outline, profile: Profile, find_term: TermFinder
) -> Incoming:
    members = set(roots)

    def about(name: str) -> list[Statement]:
        """Of another record, only its label belongs here. So a new edition of its Work does not change this one."""
        if name in members:
            return [one for one in graph.about(name) if _is_own(one)]
        if name in outline.paths:
            return [one for one in graph.about(name) if short(one[0]) in ("rdfs:label", "bf:title")]
        return graph.about(name)

    def _is_own(statement: Statement) -> bool:
        predicate, value, _mark = statement
        return value in members or value not in outline.paths or short(predicate) not in STRUCTURE

    statements = cut_out(roots, about)
    nodes = things(statements)
    entry = Incoming(position, Source("bibframe", as_ntriples(roots, statements)), Description(Level.WORK))
    outcomes = describe(entry, [nodes[name] for name in roots], outline.paths, profile, find_term)
    if not (entry.work.values or (entry.instance and title_of(entry.instance)) or entry.agency):
        raise BibframeError(_("It has no title."))
    entry.unmapped = list(dict.fromkeys(name for one in outcomes for name in one.unmapped))
    return entry
