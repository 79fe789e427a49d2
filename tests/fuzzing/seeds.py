"""Sound inputs for each target to start from."""

import csv
import gzip
import io
import json
import zipfile
from functools import cache

import openpyxl
import pymarc

from catalog.exporting.output_formats import write_flat
from catalog.formats.bibframe.serialising import SYNTAXES
from catalog.formats.marc.containers import unpack
from catalog.formats.marc.streams import Unpacked
from tests.formats.marc_samples import UNIMARC_SCORE, iso_2709, record
from tests.formats.samples import BASE, PROFILE, WRITTEN, as_rdf, outgoing
from tests.music.scores import MEI, MUSICXML

_TEXTS = {
    "titles": [
        "Sonata no. 2 in B-flat minor for violin and piano, op. 35a\fChopin, Frédéric, 1810-1849",
        "J. S. Bach\nDrei Präludien und Fugen\nfür Orgel, BWV 531-533\nbearbeitet von A. Weber\nLeipzig : Peters, 1901",
        "Air from the Suite no. 3, arr. for 2 flutes (or oboes) and piano 4 hands",
        "Κουαρτέτο αρ. 1 σε ρε ελάσσονα για έγχορδα, έργο 12",
        "Вторая симфония си минор, соч. 5. Партитура",
        "IIIe concerto en ut dièse majeur, Hob. XVIII:4\fHaydn",
    ],
    "fields": [
        *("ca. 1850-1860", "[19--?]", "MDCCCXII", "18th century", "12 min. 30 sec.", "1:02:03", "c'-g''", "C4-G5"),
        *("fis-Moll", "op. 10, no. 3", "K. 331\fMozart", "978-0-306-40615-7 (pbk.)", "M-2306-7118-7", "B. & H. 123"),
        *("2 violins, viola or cello, piano (4 hands)", "SATB, soprano solo and orchestra ad lib.", "3 fl/picc"),
    ],
    "names": [
        "Bach, Johann Sebastian, 1685-1750\fBach, J. S. (Johann Sebastian), approximately 1685-",
        "Чайковский, Пётр Ильич\fTchaikovsky, Peter, d. 1893",
        "Ludwig van Beethoven\fΣκαλκώτας, Νίκος (1904-1949)",
    ],
    "scores": [MUSICXML, MEI],
    "incipits": ["G-2\fxFC\f3/4\f'4A8{B''C}/(6DEF;3)2.G+/=2/qq8AB r4-^C!4D!f/i/", "F-4\fbB\fc\f%C-3 $xF @2/4 ,1Ct"],
    "search": [
        'q=bach sonata "g minor" for 2 violins and piano op. 5 no. 2 BWV 1001 easy baroque viol*&sort=title',
        "q=κουαρτέτο ρε ελάσσονα&from=1800&to=1900&with=violin&count=2&join=and&field=title&text=trio&plain=1",
    ],
    "oai": [
        "verb=ListRecords&metadataPrefix=oai_dc&from=2020-01-01&until=2024-05-31",
        "verb=ListIdentifiers&resumptionToken=oai_dc,2020-01-01T00:00:00Z,,10,100,2000",
        "verb=GetRecord&identifier=oai:library.example:i2&metadataPrefix=oai_dc",
    ],
}
_UNIMARC = (
    "001 7",
    "013 ## $a M-2306-7118-7",
    "100 ## $a 20050603d1901    u  y0frey50      ba",
    "101 0# $a fre",
    "127 ## $a 001530",
    "128 ## $a sn $d dm",
    "146 0# $a b $c 01svl#### $c 01kpf#### $i 002a",
    "200 1# $a Sonate $e pour violon et piano $f Gabriel Fauré",
    "210 ## $a Paris $c Durand $d 1901",
    "461 #0 $1 001 9 $1 2001 $a Œuvres $v 2",
    "500 10 $a Sonates $r Violon, piano $s Op. 13 $u La majeur",
    "700 #1 $a Fauré $b Gabriel $f 1845-1924 $4 230",
)
_NAME = ("001 n1", "100 1# $a Fauré, Gabriel, $d 1845-1924. $t Sonatas, $m violin, $n op. 13", "400 1# $a Fore, G.")
_PACKINGS = {
    "iso2709": iso_2709,
    "marcxml": lambda one: pymarc.record_to_xml(one, namespace=True),
    "mrk": lambda one: str(one).encode(),
    "marcjson": lambda one: json.dumps(one.as_dict(), ensure_ascii=False).encode(),
}


@cache
def seeds(target):
    if target in _TEXTS:
        return [text.encode() for text in _TEXTS[target]]
    if target in _PACKINGS:
        return [_PACKINGS[target](one) for one in _marc_records()]
    if target == "bibframe":
        return [as_rdf([one], syntax) for one in _ours()[:2] for syntax in SYNTAXES]
    if target == "csv":
        return [*(_flat(one, "csv") for one in _ours()), "Τίτλος;Συνθέτης\nΧοροί;Σκαλκώτας\n".encode("cp1253")]
    if target == "xlsx":
        return [_members(_workbook(table)) for table in seeds("csv")[:2]]
    mrk, table = seeds("mrk")[-1], seeds("csv")[1]
    smallest = [min(seeds(other), key=len) for other in (*_PACKINGS, "bibframe", "csv")]
    return [*smallest, gzip.compress(mrk, mtime=0), mrk.decode().encode("utf-16"), _workbook(table)]


def real_seeds(target, shared):
    """Some of other people's records and titles, from where they lie."""
    if target == "titles":
        rows = (shared / "evaluation/titles.tsv").read_bytes().splitlines()[1::5]
        return [max(row.split(b"\t"), key=len) for row in rows]
    if target == "bibframe":
        return [path.read_bytes() for path in sorted(shared.glob("records/bibframe/*"))[:2]]
    found = []
    for path in sorted(shared.glob("records/*marc*/*")) if target in _PACKINGS else ():
        with path.open("rb") as file:
            if target == "iso2709":
                found += [one + b"\x1d" for one in file.read(20_000).split(b"\x1d")[:-1][:3]]
            elif isinstance(first := next(unpack(file)), Unpacked):
                lines = map(_line, first.record.fields)
                found.append(_PACKINGS[target](record(*lines, leader=first.record.leader)))
    return found


def _line(field):
    if field.tag < "010":
        return f"{field.tag} {field.data}"
    return f"{field.tag} {field.indicators:2}" + "".join(f" ${code} {text}" for code, text in field.subfields)


def _ours():
    return [outgoing(written) for written in list(WRITTEN.values())[:4]]


def _flat(one, syntax):
    return b"".join(write_flat([one], syntax, PROFILE, BASE, lambda warning: None))


def _marc_records():
    ours = [pymarc.Record(_flat(one, "marc")) for one in _ours()]
    return [*ours, record(*_NAME, leader="00000nz  a2200000n  4500"), record(*_UNIMARC, leader=UNIMARC_SCORE)]


def _workbook(table):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(io.StringIO(table.decode("utf-8-sig"))):
        book.active.append([int(cell) if cell.isdigit() else cell or None for cell in row])
    book.active.merge_cells("A2:A3")
    book.save(file)
    return file.getvalue()


def _members(packed):
    archive = zipfile.ZipFile(io.BytesIO(packed))
    names = [name for name in archive.namelist() if not name.startswith(("docProps", "xl/theme"))]
    return b"".join(b"\f%s\n%s" % (name.encode(), archive.read(name)) for name in names)
