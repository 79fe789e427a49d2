"""Other libraries' files, end to end. Only the start of a long one is read, unless WHOLE_FILES=1 is set."""

import os
import re
import subprocess
import sys
import unicodedata

import pymarc
import pyoxigraph as ox
import pytest

from catalog.exporting.export import export_catalogue
from catalog.formats.marc.sources import record_of
from catalog.importing.models import SourceRecord
from catalog.records.models import Revision
from tests.making import exported

MOST_RECORDS = 10**6 if os.environ.get("WHOLE_FILES") else 20
# What the bytes really are, by the note that comes with the files.
ENCODINGS = {"marc8": "marc8", "latin1": "iso-8859-1", "iso5426": "iso5426"}


def shortened(path, folder):
    data, end = path.read_bytes(), b"\x1d" if path.suffix == ".mrc" else b"</marc:record>"
    end = end if end in data else b"</record>"
    *records, tail = data.split(end)
    if len(records) > MOST_RECORDS and b"searchRetrieve" not in tail:
        data = end.join([*records[:MOST_RECORDS], tail])
    (folder / path.name).write_bytes(data)
    return folder / path.name


def read_by_others(path):
    """The text of each record: by yaz from ISO 2709, and by pymarc from XML."""
    if path.suffix == ".mrk":
        return re.sub(r"\$.", " ", path.read_text(encoding="utf-8")).split("=LDR")[1:]
    if path.suffix == ".mrc":
        encoding = next((name for hint, name in ENCODINGS.items() if hint in path.name), "utf-8")
        command = ["yaz-marcdump", "-f", encoding, "-t", "utf-8", "-o", "marcxml", path]
        xml = subprocess.run(command, capture_output=True, check=True).stdout
        path = path.with_suffix(".yaz")
        path.write_bytes(xml)
    records = [record for record in pymarc.parse_xml_to_array(str(path)) if record.fields]
    return [" ".join(field.value() for field in record) for record in records]


def accented_words(text):
    return {
        word
        for word in re.findall(r"(?:[^\W\d_]|\ufffd)+", unicodedata.normalize("NFC", text).lower())
        if not word.isascii()
    }


def assert_valid_bibframe(shared, folder):
    path = folder / "export.nt"
    path.write_bytes(ox.serialize(ox.parse(exported(), ox.RdfFormat.TURTLE), format=ox.RdfFormat.N_TRIPLES))
    done = subprocess.run([sys.executable, shared / "tools/check_bibframe.py", path], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def assert_yaz_has_no_complaint(folder, count):
    for syntax in ("marc", "marcxml"):
        path = folder / f"export.{syntax}"
        path.write_bytes(b"".join(export_catalogue(syntax)))
        done = subprocess.run(["yaz-marcdump", "-i", syntax, "-o", "line", path], capture_output=True, check=True)
        lines = done.stdout.decode().split("\n")
        assert (done.stderr, [line for line in lines if line.startswith(("(", "<!--"))]) == (b"", [])
        # A record too long for ISO 2709 goes on in others with its number.
        assert len({line for line in lines if line.startswith("001 ")}) == count


@pytest.mark.parametrize("kind", ["marc21", "unimarc", "other-materials"])
def test_every_marc_record_is_accounted_for_and_no_letter_is_garbled(bring, shared, tmp_path, kind):
    editions = 0
    for path in sorted((shared / "records" / kind).iterdir()):
        path = shortened(path, tmp_path)
        theirs, last = read_by_others(path), Revision.objects.order_by("pk").last()
        run = bring(path, publish=True)
        report = run.said
        assert report.read - report.counts["damaged"] == len(theirs), path.name
        assert report.counts.total() == report.read, path.name
        editions += report.counts["new"]
        stored = Revision.objects.filter(pk__gt=last.pk if last else 0).values_list("values", flat=True)
        ours = " ".join(part for values in stored for part in typed_texts(values))
        assert accented_words(ours) - accented_words(" ".join(theirs)) == set(), path.name
        if not report.counts["damaged"]:
            for kept in SourceRecord.objects.filter(run=run):
                fields = record_of(kept.source).fields
                text = " ".join(value for field in fields for _code, value in field.subfields)
                assert accented_words(text) == accented_words(theirs[kept.position - 1]), (path.name, kept.position)
    assert_valid_bibframe(shared, tmp_path)
    assert_yaz_has_no_complaint(tmp_path, editions)


def typed_texts(values):
    """All but the labels of terms, which are the lists' own."""
    parts = (part for rows in values.values() for row in rows for part in row.values())
    return [part if isinstance(part, str) else part["label"] * (":" not in part.get("uri", "")) for part in parts]


def test_lcs_bibframe_comes_in_and_goes_out_valid(bring, shared, tmp_path):
    for path in sorted((shared / "records/bibframe").iterdir()):
        report = bring(path, publish=True).said
        assert report.counts["new"] == report.read > 0
    assert_valid_bibframe(shared, tmp_path)
