import json
import runpy
import tomllib
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

PAGE = "Antonín Dvořák\nSmyčcový kvartet č. 12 F dur\nPartitura\n"


def answers(*files):
    out = StringIO()
    call_command("read-page", "--json", *files, stdout=out, stderr=StringIO())
    return [json.loads(line) for line in out.getvalue().splitlines()]


def test_a_page_reads_the_same_however_it_was_saved(library, tmp_path):
    saved = [
        PAGE.encode(),
        PAGE.replace("\n", "\r\n").encode("utf-8-sig"),
        PAGE.encode("utf-16"),
        PAGE.encode("cp1250"),
    ]
    for number, data in enumerate(saved):
        (tmp_path / str(number)).write_bytes(data)
    first, *others = answers(*sorted(tmp_path.iterdir()))
    assert (first["opus"], first["formats"], others) == ("op. 96", ["score"], [first] * 3)


@pytest.mark.parametrize(("data", "cause"), [(b"", "empty"), (b"la " * 2000, "at most 5,000"), (None, "No such file")])
def test_a_bad_file_keeps_its_line_and_stops_no_other(library, tmp_path, data, cause):
    (tmp_path / "good").write_text(PAGE)
    if data is not None:
        (tmp_path / "bad").write_bytes(data)
    bad, good = answers(tmp_path / "bad", tmp_path / "good")
    assert (cause in bad["error"], good["serial"]) == (True, "no. 12")
    with pytest.raises(CommandError, match=cause):
        answers(tmp_path / "bad")


def score_of(path, shared, folder):
    pages = tomllib.loads(path.read_text())["page"]
    for number, page in enumerate(pages):
        (folder / f"{number:03}").write_text(page["text"])
    return runpy.run_path(shared / "evaluation/pages.py")["score"](pages, answers(*sorted(folder.iterdir())))


@pytest.mark.parametrize(("name", "stated", "known"), [("pages.toml", 0.97, 0.85), ("scans.toml", 0.9, 0.7)])
def test_the_labelled_pages_are_read_without_a_reference_loaded(library, shared, tmp_path, name, stated, known):
    score = score_of(shared / "evaluation" / name, shared, tmp_path)
    assert (score["stated"] >= stated, score["known"] >= known, score["with_a_wrong_fact"]) == (True, True, 0), score


def test_the_pages_that_it_was_tuned_on_get_no_worse(library, shared, tmp_path):
    score = score_of(Path(__file__).with_name("practice.toml"), shared, tmp_path)
    assert (score["stated"] >= 0.96, score["with_a_wrong_fact"] <= 4) == (True, True), score
