"""The title page, the imprint, the general data, and the copies."""

from catalog.formats.marc import general, imprints
from catalog.formats.marc.copies import add_copy
from catalog.formats.marc.draft import Draft
from catalog.formats.marc.record import Field
from catalog.formats.marc.titles import add_title_elements
from catalog.formats.marc.wording import joined, non_filing, punctuated, texts, transcribed, trim
from catalog.formats.unimarc.codes import AUDIENCES, COUNTRIES
from catalog.schema.description import Ref

_TITLE_ELEMENTS = {"c": "subtitle", "d": "parallel_title", "e": "subtitle", "h": "part_number", "i": "part_name"}
_COMPLETENESS = {"0": "incomplete", "2": "partial"}
_ACTIVITIES = {"1": imprints.PRODUCTION, "2": "Distribution", "3": ""}
_CONVENTIONS = {"afnor": "ncafnor", "aacr2": "aacr"}
SHELVED = {"held_by": "b", "location": "c", "shelf_mark": "a", "note": "v"}


def add_title(draft: Draft, field: Field) -> None:
    if title := " ; ".join(map(transcribed, texts(field, "a"))):
        target = "instance.variant_title" if "instance.main_title" in draft.rows else "instance.main_title"
        draft.add_text(target, title, non_filing=non_filing(draft.raw.first("a")) if "main" in target else "")
    found = []
    for code, text in field.subfields:
        if code in "fg":
            draft.add_text("instance.responsibility", transcribed(text.lstrip("= ")))
        elif code in _TITLE_ELEMENTS:
            # UNIMARC has no subfield for a parallel subtitle or part, and types the equals sign.
            key = "parallel_title" if text.startswith("=") else _TITLE_ELEMENTS[code]
            found.append((key, text.lstrip("= ")))
    add_title_elements(draft, found)


def add_variant(draft: Draft, field: Field) -> None:
    title = punctuated(field.subfields, {"a": ".", "e": " :", "h": ".", "i": "."})
    draft.add_text("instance.parallel_title" if field.tag == "510" else "instance.variant_title", title)


def add_general_data(draft: Draft, field: Field) -> None:
    data = draft.raw.first("a").replace("#", " ").ljust(36)
    years = imprints.coded_years(data[9:13], data[13:17], is_range=data[8] in "abgl", is_uncertain=data[8] == "f")
    imprints.add_coded_date(draft, years)
    # The date of an original, a copyright or a printing, or a month and a day.
    if data[8] in "ehijk" and data[13:15].isdigit():
        draft.pass_over("$a/13-16")
    for code in data[17:20]:
        if code in AUDIENCES:
            draft.add_term("work.audience", draft.coded("audience", "maudience", AUDIENCES[code]))
    general.add_languages(draft, "work.description_language", data[22:25])


def add_languages(draft: Draft, field: Field) -> None:
    for text in texts(field, "a"):
        general.add_languages(draft, "work.language", text)


def add_country(draft: Draft, field: Field) -> None:
    for place, text in enumerate(texts(field, "a")):
        if not place and (code := COUNTRIES.get(text.upper())):
            imprints.complete_imprint(draft, "place", draft.coded("place", "countries", code))
        elif text.upper() != "XX":
            draft.pass_over("$a", text)


def add_content_type(draft: Draft, field: Field) -> None:
    key, target, lc_list = ("content", "work.content_type", "contentTypes")
    if field.tag == "183":
        key, target, lc_list = ("carrier", "instance.carrier", "carriers")
    for code in texts(field, "c" if field.tag == "181" else "a"):
        draft.add_code(target, draft.coded(key, lc_list, code), "$c" if field.tag == "181" else "$a", code)


def add_publication(draft: Draft, field: Field) -> None:
    activity = imprints.PRODUCTION if field.indicators[1] == "1" else imprints.usual_activity(draft)
    imprints.add_imprints(draft, field, "acd", activity)
    imprints.add_imprints(draft, field, "egh", "")


def add_provision(draft: Draft, field: Field) -> None:
    if field.indicators[1] == "4":
        draft.add_text("instance.copyright_date", trim(field.first("d")).lstrip("©Cc "))
    else:
        imprints.add_imprints(draft, field, "acd", _ACTIVITIES.get(field.indicators[1]))


def add_physical(draft: Draft, field: Field) -> None:
    for code, text in field.subfields:
        if code in "ad":
            draft.add_text("instance.extent" if code == "a" else "instance.dimensions", transcribed(text))
        elif code in "ce":
            kind = draft.coded("note_type", "mnotetype", "physical" if code == "c" else "accmat")
            draft.add_text("instance.note", trim(text), type=kind)


def add_series(draft: Draft, field: Field) -> None:
    title = punctuated(field.subfields, {"a": ".", "d": " =", "e": " :", "f": " /", "h": ".", "i": "."})
    draft.add_text("instance.series", transcribed(title), number=trim(joined(field, "v", ", ")))


def add_contents(draft: Draft, field: Field) -> None:
    entries = [trim(entry) for text in texts(field, "abcdefghi") for entry in text.split(" ; ")]
    general.add_contents_entries(draft, entries, _COMPLETENESS.get(field.indicators[0], ""))


def add_other_number(draft: Draft, field: Field) -> None:
    code = field.first("2").lower()
    scheme = draft.named("identifier_scheme", code) if code else None
    draft.add_text("instance.identifier", field.first("a"), scheme=scheme)


def add_conventions(draft: Draft, field: Field) -> None:
    for text in texts(field, "g"):
        known = draft.coded("conventions", "descriptionConventions", _CONVENTIONS.get(text.lower(), text.lower()))
        draft.add_term("work.description_conventions", known or Ref(text))


def add_shelved(draft: Draft, field: Field) -> None:
    """French libraries put their code, a colon and the copy's number in $5. Without $a, that is its shelf mark."""
    library, colon, copy = field.first("5").partition(":")
    if colon:
        known = [("b", library), *([] if field.first("a") else [("a", copy.strip())])]
        add_copy(draft, Field(field.tag, field.indicators, known + field.subfields), SHELVED, {})
