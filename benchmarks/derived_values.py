"""Hides the cataloguers' keys and performers, reads the records, and compares what Partbook derives with them.

python benchmarks/derived_values.py [--records FOLDER] [--checkout FOLDER] [--show wrong|partial|silent]

docs/reading-titles.md gives the rule of agreement.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import zlib
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

import django
from stated_music import ANY_NUMBER, Part, agrees, hides, plain_term, stated_keys, stated_media

CHECKOUT = Path(__file__).resolve().parents[1]
RECORDS = CHECKOUT.parent / "shared/records"
# The least share that must agree, and the right answers of release 0.3.0.
TARGETS = {"key": (0.97, 265), "complete": (0.90, 412)}
TUNED, HELD_OUT, ALL = "Tuned on", "Held out", "All"


def cases_in(folder):
    """Each record that states a key or a medium, with its file and its share. The one .mrk file repeats a .mrc file."""
    from catalog.formats.marc.containers import unpack
    from catalog.formats.marc.streams import Unpacked

    for path in sorted([*folder.glob("*/*.mrc"), *folder.glob("*/*.xml")]):
        with path.open("rb") as file:
            records = [found.record for found in unpack(file) if isinstance(found, Unpacked)]
        for place, record in enumerate(records):
            if stated_keys(record) or stated_media(record):
                share = TUNED if zlib.crc32(f"{path.name} {place}".encode()) % 3 else HELD_OUT
                yield f"{path.parent.name}/{path.name}", share, record


def import_blind(records, checkout):
    """The Works that an import makes of the records, without the fields that hold the answers."""
    from catalog.formats.marc.writing import as_xml

    blind = [replace(record, fields=[field for field in record.fields if not hides(field)]) for record in records]
    data = b"<collection>" + b"".join(map(as_xml, blind)) + b"</collection>"
    command = [sys.executable, Path(__file__).with_name("imported_works.py")]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    done = subprocess.run(command, input=data, env=environment, stdout=subprocess.PIPE, check=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


def derived_media(work):
    """Each medium's parts, and whether it claims to be complete. This reads the rows of release 0.3.0 too."""
    media = []
    for row in work["performers"]:
        if "heading" in row or not media:
            media.append(([], "partial" not in row))
        parts = media[-1][0]
        terms = tuple(plain_term(row[name]) for name in ("medium", "alternative", "doubling") if name in row)
        if "medium" in row:
            parts.append(Part(terms, count_of(row)))
        elif terms:
            parts[-1] = parts[-1]._replace(terms=parts[-1].terms + terms)
    return media


def count_of(row):
    least, _dash, most = row.get("count", "").partition("–")
    if not (least or "1").isdecimal():
        return ANY_NUMBER
    # Some cataloguers count the two players at one piano.
    return int(least or 1), max(int(most or least or 1), int(row.get("hands", 0)) // 2)


def judge(record, work):
    """For the key and for the medium: what kind of answer was given, whether it agrees, and both sides."""
    keys, stated = stated_keys(record), stated_media(record)
    if keys:
        ours = {row["term"] for row in work["key"]}
        yield "keys", "key" if ours else "silent", ours <= keys, ours, keys
    if stated:
        media = derived_media(work)
        is_complete = all(whole for _parts, whole in media)
        is_right = all(any(agrees(parts, other, whole=whole) for other in stated) for parts, whole in media)
        answer = "complete" if is_complete else "partial"
        yield "media", answer if media else "silent", is_right, [parts for parts, _whole in media], stated


def in_brief(side):
    if isinstance(side, set):
        return ", ".join(sorted(side))
    counts = {ANY_NUMBER: "? ", (1, 1): ""}
    return " | ".join(
        ", ".join(counts.get(part.count, "{}-{} ".format(*part.count)) + "/".join(part.terms) for part in parts)
        for parts in side
    )


def words_of(record):
    tags = ("130", "240", "245", "650") if record.first("245") else ("200", "500", "606")
    fields = [field for field in record.fields if field.tag in tags]
    return " ".join(f"{one.tag} " + " ".join(f"${code} {text}" for code, text in one.subfields) for one in fields)


def print_table(tallies):
    print("| records | with a key | answered | agree | with a medium | called complete | agree | partial | agree |")
    print("|---" + "|--:" * 8 + "|")
    for name in sorted(tallies, key=lambda name: (name == ALL, name in (TUNED, HELD_OUT))):
        tally = tallies[name]
        cells = [name, f"{tally['keys']:,}", *answers(tally, "key"), f"{tally['media']:,}"]
        print("|", " | ".join([*cells, *answers(tally, "complete"), *answers(tally, "partial")]), "|")


def answers(tally, kind):
    right = tally[kind, True]
    given = right + tally[kind, False]
    return str(given), f"{right} ({right / given:.1%})" if given else ""


def misses(tally):
    for kind, (least_share, least_right) in TARGETS.items():
        right = tally[kind, True]
        if right < least_share * (right + tally[kind, False]):
            yield f"{kind}: fewer than {least_share:.0%} agree"
        if right < least_right:
            yield f"{kind}: fewer right answers than the {least_right} of release 0.3.0"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--records", type=Path, default=RECORDS)
    parser.add_argument("--checkout", type=Path, default=CHECKOUT, help="measure that release instead")
    parser.add_argument("--show", choices=["wrong", "partial", "silent"], help="list those, but none that is held out")
    options = parser.parse_args()
    tallies = defaultdict(Counter)
    cases = list(cases_in(options.records))
    works = import_blind([record for _file, _share, record in cases], options.checkout)
    for (file, share, record), work in zip(cases, works, strict=True):
        for fact, answer, is_right, ours, theirs in judge(record, work):
            for name in (file, share, ALL):
                tallies[name].update([fact, (answer, is_right)])
            verdict = answer if is_right or answer == "silent" else "wrong"
            if share == TUNED and verdict == options.show:
                print(answer, in_brief(ours), in_brief(theirs), words_of(record), sep="\t")
    print_table(tallies)
    missed = list(misses(tallies[ALL]))
    print(*missed, sep="\n", file=sys.stderr)
    return int(bool(missed))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="catalog.site.settings", PARTBOOK_DATA=folder, PARTBOOK_OFFLINE="1")
        django.setup()
        sys.exit(main())
