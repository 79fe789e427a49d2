"""The table of works is model-written, so each fact is checked wherever an outside source has it."""

import csv
import json
import re
from collections import Counter, defaultdict
from importlib.resources import files
from pathlib import Path
from xml.etree import ElementTree

from catalog.music.catalogues import check_fit
from catalog.music.keys import parse_key
from catalog.music.numbers import read_opus, read_serial, read_thematic
from catalog.music.text import fold

FACTS = ("serial", "opus", "thematic", "key", "date")
PATTERNS = {
    "serial": r"^[^,:(]*?\bno\. ?(\d+)",
    "opus": r"\bop\. ?(?:posth\. ?)?(\d+[a-z]?(?:,? no\. ?[\d-]+)?)",
    "thematic": r"\b((?:bwv|hwv|wwv|wab|woo|rv|sv|fp|wq|sz|hob|[bdhjkmsz])[. ]+(?:[ivx]+[a-z]?:)?\d+[a-z]?(?:-\d+)?)",
    "key": r"\b([a-g](?: flat| sharp)? (?:major|minor))",
}
# Where a source differs and the table stands: (surname, the work's number or title, fact).
DIFFERENCES = {
    ("Bach", "Das wohltemperierte Klavier", "thematic"): "The sources number only single preludes and fugues",
    ("Bizet", "Carmen", "date"): "MusicBrainz has 1875, the year of the first performance",
}


def read_table(path):
    lines = [line for line in path.read_text("utf-8").splitlines() if not line.startswith("#")]
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


WORKS = read_table(files("catalog.music.repertoire") / "works.tsv")


def parts(cell):
    return cell.split("; ") if cell else []


def years(text):
    return [int(year) for year in re.findall(r"\d{4}", text)]


def test_numbers_and_keys_are_in_their_usual_forms():
    assert len(WORKS) >= 750
    for work in WORKS:
        assert not work["serial"] or read_serial(work["serial"]) == work["serial"], work
        assert not work["opus"] or read_opus(work["opus"]) == work["opus"], work
        assert not work["key"] or parse_key(work["key"]).label == work["key"], work
        for number in parts(work["thematic"]):
            assert read_thematic(number, work["composer"]) == number, work
            assert check_fit(number, work["composer"]).fits, work


def test_forms_and_performers_are_known_terms():
    forms = {row["form"] for row in read_table(files("catalog.music") / "forms.tsv")}
    labels = {row["label"] for row in read_table(Path(__file__).parents[2] / "profile/terms/medium.tsv")}
    for work in WORKS:
        assert work["form"] in forms or (work["title"] and not work["form"]), work
        for performer in parts(work["medium"]):
            assert re.sub(r" (x\d|4 hands)$", "", performer) in labels, work


def test_dates_lie_within_the_composers_life():
    for work in WORKS:
        assert re.fullmatch(r"(\d{4}(-\d{4})?)?", work["date"]), work
        born, *died = years(work["composer"])
        in_order = [born + 5, *years(work["date"]), *died]
        assert in_order == sorted(in_order), work


def test_no_work_is_listed_twice():
    seen = Counter()
    for work in WORKS:
        names = ("composer", "title", "form", "medium", "serial", "opus", "thematic")
        seen[tuple(work[name] for name in names)] += 1
        if work["thematic"]:
            seen[work["composer"], work["thematic"]] += 1
    assert [work for work, count in seen.items() if count > 1] == []


def person(name, born):
    """Spellings differ, so a composer goes by the start of the surname and the year of birth."""
    return fold(name)[:3], int(born)


def source_titles(shared):
    """Each source's works, as (person, title with its numbers and key, years)."""
    reference = shared / "reference"
    for composer in json.loads((reference / "openopus-dump.json").read_bytes())["composers"]:
        who = person(composer["name"].split(",")[0], composer["birth"][:4])
        for work in composer["works"]:
            yield who, work["title"], []
    musicbrainz = json.loads((reference / "musicbrainz-works.json").read_bytes())
    people = {row["gid"]: person(row["name"], row["birth_year"] or 0) for row in musicbrainz["composers"]}
    for work in musicbrainz["works"]:
        yield people[work["composer"]], work["name"], [year for year in (work["begin_year"], work["end_year"]) if year]
    for field in ElementTree.parse(reference / "lc-name-title-authorities.xml").iterfind(".//*[@tag='100']"):
        subfields = {subfield.get("code"): subfield.text for subfield in field}
        if (life := years(subfields.get("d", ""))) and "p" not in subfields:
            title = " ".join(subfield.text for subfield in field if subfield.get("code") in "tnr")
            yield person(subfields["a"], life[0]), title, []


def plain(text):
    text = re.sub("[‐‑–]", "-", text.lower())
    return text.replace("♭", " flat").replace("♯", " sharp").replace("-flat", " flat").replace("-sharp", " sharp")


def squeezed(text):
    return re.sub(r"[ .,]", "", text)


def read_source(title, dates):
    title = plain(title)
    facts = {"text": title, "date": dates}
    for name, pattern in PATTERNS.items():
        found = re.search(pattern, title)
        facts[name] = squeezed(found[1]) if found else ""
    facts["title"] = squeezed(re.split(r", |\(| in [a-g]\b", title)[0])
    return facts


def read_ours(work):
    return {
        "title": {squeezed(plain(title)) for title in [work["title"], *parts(work["other_titles"])] if title},
        "form": work["form"].lower()[:5],
        "serial": work["serial"].removeprefix("no. "),
        "opus": squeezed(work["opus"].removeprefix("op. ")),
        "thematic": squeezed(plain(work["thematic"])),
        "key": squeezed(plain(work["key"])),
        "date": years(work["date"]),
    }


def is_same_work(work, ours, theirs):
    if work["title"]:
        if theirs["title"] in ours["title"]:
            return True
    elif ours["form"] not in theirs["text"]:
        return False
    if ours["form"] == "symph" and ours["serial"] and theirs["title"] == f"symphonyno{ours['serial']}":
        return True
    if ours["thematic"] and theirs["thematic"]:
        return ours["thematic"] == theirs["thematic"]
    return bool(ours["opus"]) and ours["opus"] == theirs["opus"]


def verdict(fact, ours, paired):
    """True if a source confirms the fact, False if those that have it all differ, None if none has it."""
    values = [theirs[fact] for theirs in paired if theirs[fact]]
    if fact == "thematic":  # another catalogue's number says nothing of ours
        letters = re.match(r"\D+", ours[fact])[0]
        values = [value for value in values if value.startswith(letters)]
    if not values:
        return None
    if fact == "date":  # sources differ on when a work was begun and revised, so the spans need only overlap
        return any(min(value) <= max(ours[fact]) and min(ours[fact]) <= max(value) for value in values)
    return ours[fact] in values


def test_outside_sources_confirm_the_facts(shared):
    by_person = defaultdict(list)
    for work in WORKS:
        by_person[person(work["composer"], years(work["composer"])[0])].append(work)
    sources = defaultdict(list)
    for who, title, dates in source_titles(shared):
        if who in by_person:
            sources[who].append(read_source(title, dates))

    verdicts = Counter()
    contradicted = {}
    for who, works in by_person.items():
        for work in works:
            ours = read_ours(work)
            paired = [theirs for theirs in sources[who] if is_same_work(work, ours, theirs)]
            for fact in FACTS:
                if not work[fact]:
                    continue
                found = verdict(fact, ours, paired)
                verdicts[found] += 1
                if found is False:
                    name = work["title"] or work["thematic"] or work["opus"] or work["serial"]
                    said = [(theirs["text"], theirs["date"]) for theirs in paired]
                    contradicted[work["composer"].split(",")[0], name, fact] = (work[fact], said)

    print(f"{len(WORKS)} works, {verdicts.total()} facts, {verdicts[True]} confirmed")  # shown by pytest -s
    assert contradicted.keys() == DIFFERENCES.keys(), "\n".join(map(str, contradicted.items()))
    assert verdicts[True] / verdicts.total() >= 0.8
