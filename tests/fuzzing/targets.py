"""Each target gives any bytes to some of our parsers. It returns if they give a result or a clear refusal."""

import io
import json
import re
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path
from xml.parsers import expat

import pyoxigraph as ox
from django.http import QueryDict

from catalog.errors import PartbookError
from catalog.exporting.convert import convert
from catalog.formats import detecting
from catalog.formats.describing import described, style_names
from catalog.formats.incoming import Damaged, Incoming
from catalog.formats.outgoing import Outgoing
from catalog.formats.terms import shipped_term
from catalog.harvesting.arguments import ProtocolError, Selection, read_arguments
from catalog.importing.report import Report
from catalog.importing.spool import Spool
from catalog.music import catalogues, dates, durations, keys, numbers, periods, pitches, standard_numbers
from catalog.music import names as headings
from catalog.music.incipits import engrave
from catalog.music.medium import total_players
from catalog.music.performers import read_performers
from catalog.music.preferred_titles import name_medium
from catalog.music.score_files import ScoreFileError, read_score_file
from catalog.music.titles import read_name, read_title
from catalog.music.transliteration import latin
from catalog.music.work_titles import read_work_title
from catalog.search.query import search_in
from catalog.search.query_parser import read_plainly, read_query
from tests.formats.samples import BASE, PROFILE

# Parts of one input, such as a title and its composer.
APART = "\f"
_FIELD_READERS = (
    *(dates.parse_date, durations.parse_duration, keys.parse_key, pitches.read_range),
    *(numbers.read_opus, numbers.read_serial, numbers.read_thematic),
    *(standard_numbers.read_isbn, standard_numbers.read_ismn, standard_numbers.read_plate_number),
)


def records(data):
    """Any file, as `convert` takes it. What can be read must be fit to write in every format."""
    entries = []
    with tempfile.NamedTemporaryFile() as file, suppress(PartbookError):
        file.write(data)
        file.flush()
        with detecting.open_records(Path(file.name)) as opened:
            entries.extend(opened.entries(PROFILE, shipped_term))
    with Spool(PROFILE, Report()) as gathering:
        for entry in entries:
            gathering.add(entry)
        if gathering:
            _write(gathering)
    for entry in entries:
        if isinstance(entry, Damaged):
            assert entry.cause.encode()
        else:
            detecting.trace(entry.source, PROFILE, shipped_term)
    read = [Outgoing(one.work, one.instance, one.items) for one in entries if isinstance(one, Incoming)]
    for style in style_names():
        described(read, style, BASE).encode()
    return entries


def _write(gathering):
    def written(syntax):
        return b"".join(convert(gathering, syntax, BASE, 3, lambda warning: None))

    list(ox.parse(written("turtle"), ox.RdfFormat.TURTLE))
    expat.ParserCreate().Parse(written("marcxml"), True)
    written("csv").decode()
    for record in written("marc").split(b"\x1d")[:-1]:
        assert int(record[:5]) == len(record) + 1


def workbook(data):
    """The members come unpacked, since no change to a zip archive would get past its checksums."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in dict(re.findall(rb"\f([\w/.\[\]]+)\n([^\f]*)", data)).items():
            archive.writestr(name.decode(), content)
    return records(packed.getvalue())


def titles(data):
    text, composer = _texts(data, 2)
    reading = read_title(text, composer)
    assert all(0 <= start <= end <= len(text) for one in reading.proposals for start, end in one.spans)
    json.dumps(reading.summary())
    return read_work_title(text, composer)


def fields(data):
    text, composer = _texts(data, 2)
    catalogues.check_fit(text, composer)
    performers = read_performers(text)
    total_players(performers)
    return [read(text) for read in _FIELD_READERS], name_medium(performers)


def names(data):
    first, second = _texts(data, 2)
    headings.group_names([first, second])
    periods.working_years(first)
    return headings.compare_names(first, second), headings.body_key(first), read_name(first), latin(first)


def scores(data):
    with suppress(ScoreFileError):
        return read_score_file(data)


def incipits(data):
    """Slow, because Verovio has a process to itself for each."""
    engraving = engrave(*_texts(data, 4))
    if engraving.svg:
        expat.ParserCreate().Parse(engraving.svg, True)
    return engraving.svg


def search(data):
    with suppress(PartbookError):
        asked = search_in(QueryDict(data))
        assert search_in(QueryDict(asked.address[1:])).text == asked.text
        return read_query(asked.text), read_plainly(asked.text)


def oai(data):
    with suppress(ProtocolError):
        arguments = read_arguments(QueryDict(data))
        if arguments["verb"] not in ("ListRecords", "ListIdentifiers"):
            return arguments
        selection = Selection.asked_for(arguments)
        assert Selection.asked_for({"resumptionToken": selection.token}) == selection
        return selection


def _texts(data, count):
    return [*data.decode(errors="replace").split(APART), *[""] * count][:count]


# Those that share a function start from different seeds.
TARGETS = dict.fromkeys(("iso2709", "marcxml", "mrk", "marcjson", "bibframe", "csv", "detecting"), records) | {
    "xlsx": workbook,
    **{target.__name__: target for target in (titles, fields, names, scores, incipits, search, oai)},
}
