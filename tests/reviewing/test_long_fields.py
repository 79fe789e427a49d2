"""Whatever an import accepts, the editor can save."""

from urllib.parse import urlencode

import pytest

from catalog.importing.models import Import
from catalog.importing.running import import_file
from catalog.records.record import Record
from tests.importing.samples import records, score
from tests.making import make_record
from tests.reviewing.pages import page, type_text


def contents(pieces, title):
    return "=505  0\\$a" + " -- ".join(f"{title} {number}" for number in range(pieces))


@pytest.mark.parametrize(
    ("key", "fields"),
    [
        ("contents", [contents(2000, "Τραγούδι της αγάπης και του χωρισμού")]),
        ("contents", [contents(21_000, "Air")]),
        ("note", ["=500  \\\\$a" + "A very long note. " * 4000]),
        ("note", [f"=500  \\\\$aNote {number}" for number in range(1100)]),
    ],
    ids=["2,000 pieces", "21,000 pieces", "a long note", "1,100 notes"],
)
def test_a_field_that_was_imported_can_be_changed_and_saved(client_of, tmp_path, key, fields):
    (path := tmp_path / "long.mrk").write_text(score(1, "Anthology", *fields))
    import_file(Import(name=path.name, state=Import.State.RUNNING), path, lambda share: None)
    [resource] = [one for one in records()[0].resources if one.draft.rows(key)]
    client, texts = client_of("cataloguer"), resource.draft.texts(key)
    field = page(client, f"/records/{resource.identifier}/fields/{key}/").xpath("descendant-or-self::fieldset")[0]
    form = [("field", key), (f"{key}.base", field.get("data-base"))]
    for box in field.xpath(".//input[@name] | .//textarea"):
        is_text = box.name.endswith(".text")
        form.append((box.name, f"My {box.value}" if is_text else box.value or ""))
    address = f"/records/{resource.identifier}/save/"
    answer = client.post(address, urlencode(form), "application/x-www-form-urlencoded").json()
    assert answer["refusals"] == {}
    saved = Record.of(resource).member(resource).draft.texts(key)
    assert (len(saved), saved[0]) == (len(texts), f"My {texts[0]}")


def test_a_table_of_2000_pieces_can_be_pasted(client_of):
    edition, lines = make_record().instance, [f"A song with a title of some length, {number}" for number in range(2000)]
    type_text(client_of("cataloguer"), edition, "contents", "\n".join(lines))
    assert Record.of(edition).instance.draft.texts("contents") == lines
