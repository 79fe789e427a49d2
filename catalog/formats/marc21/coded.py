"""Field 008, and the other fields that hold codes and dates."""

import re

from catalog.formats.marc import music_formats
from catalog.formats.marc.codes import FORMS, table
from catalog.formats.marc.draft import Draft, Rule
from catalog.formats.marc.general import add_languages
from catalog.formats.marc.identities import linked_uri
from catalog.formats.marc.imprints import add_coded_date, coded_years, complete_imprint
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import texts, trim
from catalog.schema.description import Ref

# Not c, d or e, each of which covered several formats: c both a vocal score and a concerto's piano reduction.
_FORMATS = table(
    """a score; b study score; g condensed score; h chorus score; i condensed score; j performer conductor part;
    k vocal score; l score; p piano score"""
)
_VOCAL_FORMS = ("an", "ct", "mc", "ms", "op", "or", "pm", "rq", "za")
# Other, multiple, unknown, not applicable, or not coded.
_SAYING_NOTHING = " |mnuz"
_AUDIENCES = table("a pre; b pri; c pad; d ado; e adu; f spe; g gen; j juv")
# The last letter of a code for a state or a province names its country.
_FEDERATIONS = {"u": "xxu", "c": "xxc", "k": "xxk", "a": "at"}


def add_fixed_data(draft: Draft, field: Field) -> None:
    data, kind = _fixed_data(field), draft.record.leader[6]
    years = coded_years(data[7:11], data[11:15], is_range=data[6] in "cdikm", is_uncertain=data[6] == "q")
    add_coded_date(draft, years)
    country = _country(draft, data[15:18].strip())
    complete_imprint(draft, "place", country)
    if "work.language" not in draft.rows:
        add_languages(draft, "work.language", data[35:38])
    if kind in "acdgijkmort" and draft.record.leader[7] not in "bis" and data[22] in _AUDIENCES:
        draft.add_term("work.audience", draft.coded("audience", "maudience", _AUDIENCES[data[22]]))
    if kind in "cdj" and data[18:20] in FORMS and "work.genre" not in draft.rows:
        draft.add_term("work.genre", draft.named("genre", FORMS[data[18:20]]))
    if not draft.is_own:
        _report_unread(draft, data, has_country=country is not None)


def _report_unread(draft: Draft, data: str, *, has_country: bool) -> None:
    # The date of an original or a copyright, or a month and a day.
    if data[6] in "eprt" and data[11:13].isdigit():
        draft.pass_over("/11-14")
    if not has_country and data[15:18].strip(" |") not in ("", "xx"):
        draft.pass_over("/15-17", data[15:18])
    if draft.record.leader[6] not in "cdj":
        if (data[18:22] + data[23:35]).strip(f"{_SAYING_NOTHING}0"):
            draft.pass_over("/18-34")
        return
    if data[18:20] not in FORMS and data[18:20].strip(_SAYING_NOTHING):
        draft.pass_over("/18-19", data[18:20])
    if data[23:35].strip(" |nu"):
        draft.pass_over("/23-34")


def add_format_codes(draft: Draft, field: Field) -> None:
    if draft.record.leader[6] not in "cd" or draft.is_own:
        return
    data = _fixed_data(field)
    code = data[20]
    label = "vocal score" if code == "c" and data[18:20] in _VOCAL_FORMS else _FORMATS.get(code)
    labels = list(filter(None, (label, "part" if data[21] in "def" else "")))
    if music_formats.add_coded_formats(draft, labels) or (not label and code not in _SAYING_NOTHING):
        draft.pass_over("/20", code)


def _fixed_data(field: Field) -> str:
    return field.data.replace("#", " ").replace("^", " ").ljust(40)


def _country(draft: Draft, code: str) -> Ref | None:
    if code in ("", "xx", "|||"):
        return None
    found = draft.coded("place", "countries", code)
    return found or draft.coded("place", "countries", _FEDERATIONS.get(code[2:], code))


def add_cataloguing_source(draft: Draft, field: Field) -> None:
    add_languages(draft, "work.description_language", field.first("b"))
    for code in texts(field, "e"):
        known = draft.coded("conventions", "descriptionConventions", code.lower())
        draft.add_term("work.description_conventions", known or Ref(code))


def add_language_codes(draft: Draft, field: Field) -> None:
    for text in texts(field, "ad"):
        add_languages(draft, "work.language", text)


def add_forms(draft: Draft, field: Field) -> None:
    for code in texts(field, "a") if field.indicators[1] != "7" else ():
        if code in FORMS:
            draft.add_term("work.genre", draft.named("genre", FORMS[code]))
        else:
            draft.pass_over("$a", code)


def add_origin_date(draft: Draft, field: Field) -> None:
    for first, last in ("kl", "op"):
        draft.add_text("work.origin_date", "/".join(_dashed(text) for text in texts(field, first + last)[:2]))


def add_coverage(draft: Draft, field: Field) -> None:
    years = [text[1:5] for text in texts(field, "b") if re.match("d[0-9]{4}", text)]
    if years and len(years) < len(texts(field, "b")):
        draft.pass_over("$b")
    for text in ["-".join(years)] if field.indicators[0] == "2" else years:
        draft.add_text("work.temporal_coverage", text)


def add_audience(draft: Draft, field: Field) -> None:
    key = group if (group := field.first("m").lower()) in ("difficulty", "mediator") else "audience"
    labels = [label for text in texts(field, "a") if (label := trim(text))]
    for label in labels:
        draft.add_term(f"work.{key}", draft.named(key, label, linked_uri(field) if len(labels) == 1 else ""))


def _dashed(date: str) -> str:
    return f"{date[:4]}-{date[4:6]}-{date[6:]}" if re.fullmatch("[0-9]{8}", date) else date


def terms(tags: str, name: str, codes: str, target: str, list_key: str, lc_list: str = "") -> Rule:
    """With `lc_list`, $b holds a code from it, which says the same in any language."""

    def read(draft: Draft, field: Field) -> None:
        coded = [draft.coded(list_key, lc_list, code) for code in texts(field, "b")] if lc_list else []
        labels = [label for text in texts(field, codes) if (label := trim(text))]
        uri = linked_uri(field) if len(labels) == 1 else ""
        for term in coded if coded and all(coded) else [draft.named(list_key, label, uri) for label in labels]:
            draft.add_term(target, term)

    return Rule(tags, name, read, {codes + ("b01" if lc_list else "01"): target})
