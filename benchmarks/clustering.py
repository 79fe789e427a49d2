"""How well and how fast `partbook cluster` groups records, beside OCLC's key.

python benchmarks/clustering.py quality [--pairs]
python benchmarks/clustering.py speed [--records N]
"""

import argparse
import csv
import os
import random
import re
import string
import sys
import tempfile
from collections import Counter, defaultdict
from itertools import combinations, cycle, islice
from pathlib import Path

import django
import pymarc
from pairs import pair_count, pairwise
from timing import timed

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
BNF, CAMBRIDGE = SHARED / "records/unimarc/bnf-iso5426.mrc", SHARED / "records/marc21/cambridge.mrc"
SECONDS, MEGABYTES, GROWTH = 120, 1024, 15


def entries_of(path):
    """In full, as an import reads them: what is derived can put a sure match in doubt."""
    from catalog.formats.detecting import open_records
    from catalog.formats.incoming import Damaged
    from catalog.formats.terms import shipped_term
    from catalog.schema.profile import shipped_profile

    with open_records(path) as file:
        return [entry for entry in file.entries(shipped_profile(), shipped_term) if not isinstance(entry, Damaged)]


def groupings(path):
    from catalog.importing.families import Grouping, levels_of
    from catalog.importing.oclc import oclc_key

    entries, grouping = entries_of(path), Grouping()
    for entry in entries:
        grouping.add(levels_of(entry))
    found, numbers = grouping.clusters(), [entry.control_number for entry in entries]
    keys = [oclc_key(entry.source, levels_of(entry)) for entry in entries]
    methods = {"Families": found.families, "Sure matches": found.works, "OCLC key": keys}
    return {name: dict(zip(numbers, groups, strict=True)) for name, groups in methods.items()}


def show(title, methods, truth):
    print(f"{title}: {len(truth):,} records, {pair_count(truth.values()):,} pairs")
    for name, given in methods.items():
        print("  {:14}precision {:.3f}  recall {:.3f}".format(name, *pairwise(given, truth)))


def bnf_titles():
    """Each record's uniform title in full, and its $a alone, which names the work without part or arrangement."""
    from catalog.formats.marc.sources import record_of
    from catalog.music.text import fold

    titles = {}
    for entry in entries_of(BNF):
        if field := record_of(entry.source).first("500"):
            is_derived = any(code in "hikw" for code, _text in field.subfields)
            is_plain = all(code in "a23" for code, _text in field.subfields)
            whole = fold(field.first("a")) if is_derived or is_plain else ""
            titles[entry.control_number] = entry.work.first("preferred_title"), whole
    return titles


def with_parts_under_their_work(truth, titles):
    """Some overtures and arias are linked to a heading of their own: "Silvain. Ouverture" beside "Silvain"."""
    first, same = {}, {}
    for number, label in sorted(truth.items()):
        if whole := titles.get(number, ("", ""))[1]:
            same[label] = first.setdefault((label.partition("-")[0], whole), label)
    return {number: same.get(label, label) for number, label in truth.items()}


def show_pairs(families, truth, titles):
    members, wrong = defaultdict(list), Counter()
    for number in truth:
        members[families[number]].append(number)
    for one, other in (pair for each in members.values() for pair in combinations(each, 2)):
        if truth[one] != truth[other]:
            wrong[" | ".join(sorted(titles.get(number, (number,))[0] for number in (one, other)))] += 1
    print(f"{wrong.total()} pairs of one family with two labels, by their uniform titles:")
    for pair, count in wrong.most_common():
        print(f"  {count:3} {pair}")


def hide_uniform_titles(source, target):
    """Gives the labels of the records that stand for a whole work, which their 100 and 240 name."""
    from catalog.music.text import fold
    from catalog.music.work_titles import read_work_title

    truth = {}
    with source.open("rb") as file, target.open("wb") as blind:
        for record in pymarc.MARCReader(file, force_utf8=True):
            if not (record.get("100") and (title := record.get("240"))) or title.get_subfields("p", "k"):
                continue
            name = re.sub(r"\(.*?\)", "", title.get("a", ""))
            # "Minuets, violin" is the heading of many works.
            if title.get("n") or read_work_title(name).names:
                words = " ".join([record["100"].get("a", ""), name, *title.get_subfields("m", "n", "r")])
                truth[record["001"].data] = fold(words.replace("(Sketches)", ""))
                record.remove_fields("240")
                blind.write(record.as_marc())
    return truth


def with_supplied_titles(path):
    with path.open("rb") as file:
        records = pymarc.MARCReader(file, force_utf8=True)
        return {record["001"].data for record in records if (record.title or "").startswith("[")}


def quality(options, folder):
    with (SHARED / "evaluation/works.tsv").open(encoding="utf-8") as file:
        truth = {row["record"]: row["work"] for row in csv.DictReader(file, delimiter="\t")}
    methods, titles = groupings(SHARED / "evaluation/works-blind.mrc"), bnf_titles()
    show("BnF, as labelled", methods, truth)
    show("BnF, with parts and arrangements under their work", methods, with_parts_under_their_work(truth, titles))
    cambridge = hide_uniform_titles(CAMBRIDGE, folder / "blind.mrc")
    by_method, supplied = groupings(folder / "blind.mrc"), with_supplied_titles(folder / "blind.mrc")
    show("Cambridge, whole works", by_method, cambridge)
    printed = {number: label for number, label in cambridge.items() if number not in supplied}
    show("Cambridge, titles that start with no bracket", by_method, printed)
    if options.pairs:
        show_pairs(methods["Families"], truth, titles)
    return True


def real_records():
    """Both libraries' records in one fixed, shuffled order, each with the tags of its composer and its title."""
    found = []
    for path, tags in ((BNF, ("700", "200")), (CAMBRIDGE, ("100", "245"))):
        with path.open("rb") as file:
            found += [(one, tags) for one in pymarc.MARCReader(file, to_unicode=False) if one and one.get(tags[1])]
    random.Random(1).shuffle(found)
    return found


def write_file(path, count, records):
    """Each further round of the real records has other composers. One composer has every tenth record."""
    rng = random.Random(2)
    with path.open("wb") as file:
        for number, (record, (name_tag, title_tag)) in enumerate(islice(cycle(records), count)):
            fields, turn = list(record.fields), number // len(records)
            word = "".join(rng.choices(string.ascii_lowercase, k=6)).encode()
            changed = [pymarc.RawField("001", data=b"%d" % number)]
            if number % 10 == 0:
                changed.append(pymarc.RawField(name_tag, ["1", " "], [pymarc.Subfield("a", b"Prolific, Anna")]))
            elif turn and (name := record.get(name_tag)):
                changed.append(_extended(name, lambda text, turn=turn: b"Bdgklmpr"[turn % 8 :][:1] + b"a" + text))
            if turn:
                # No title comes twice, so that no cache can help.
                changed.append(_extended(record[title_tag], lambda text, word=word: text + b" ; " + word))
            tags = {field.tag for field in changed}
            record.fields = sorted([*changed, *(one for one in fields if one.tag not in tags)], key=lambda one: one.tag)
            file.write(record.as_marc())
            record.fields = fields


def _extended(field, change):
    subfields = [pymarc.Subfield(code, change(text) if code == "a" else text) for code, text in field.subfields]
    return pymarc.RawField(field.tag, field.indicators, subfields)


def speed(options, folder):
    sizes = options.records // 10, options.records
    # In a process of its own, since a child's peak memory starts at its parent's.
    if (writer := os.fork()) == 0:
        records = real_records()
        for count in sizes:
            write_file(folder / f"{count}.mrc", count, records)
        os._exit(0)
    os.waitpid(writer, 0)
    runs = [(sizes[0], "oclc"), (sizes[0], "partbook"), (sizes[1], "partbook")]
    cluster = [sys.executable, ROOT / "manage.py", "cluster"]
    results = [timed([*cluster, folder / f"{count}.mrc", "--method", method], folder) for count, method in runs]
    for (count, method), run in zip(runs, results, strict=True):
        figures = f"{run.seconds:7.1f} s {run.cpu_seconds:7.1f} s of CPU {run.megabytes:6.0f} MB"
        print(f"{count:9,} records  {method:9}{figures}")
    _oclc, small, large = results
    growth = large.cpu_seconds / small.cpu_seconds
    print(f"Ten times the records take {growth:.1f} times the CPU time.")
    return large.seconds <= SECONDS and large.megabytes <= MEGABYTES and growth <= GROWTH


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("task", choices=("quality", "speed"))
    parser.add_argument("--pairs", action="store_true", help="list the pairs that count against precision")
    parser.add_argument("--records", type=int, default=100_000)
    options = parser.parse_args()
    sys.path.insert(0, str(ROOT))
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="catalog.site.settings", PARTBOOK_DATA=folder, PARTBOOK_OFFLINE="1")
        django.setup()
        if not {"quality": quality, "speed": speed}[options.task](options, Path(folder)):
            sys.exit("A target was missed.")


if __name__ == "__main__":
    main()
