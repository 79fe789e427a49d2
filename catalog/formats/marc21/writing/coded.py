"""The leader and the coded fields, which repeat in codes what the rest of the record says."""

import re
from datetime import date

from catalog.formats.marc.record import Field, Record
from catalog.formats.marc21.writing.draft import Draft, lc_code
from catalog.schema.imprints import span_of

_TYPES = {
    "Text": "a",
    "Cartography": "e",
    "MovingImage": "g",
    "NonMusicAudio": "i",
    "MusicAudio": "j",
    "StillImage": "k",
    "Multimedia": "m",
    "Dataset": "m",
    "MixedMaterial": "p",
    "Object": "r",
}
_MANUSCRIPTS = {"a": "t", "c": "d", "e": "f"}
_LEVELS = {"Serial": "s", "Integrating": "i", "Collection": "c"}
_FORMATS = {"score": "l", "studyscore": "b", "vocalscore": "k", "chscore": "h", "conscore": "i", "pianoscore": "p"}
_AUDIENCES = {"pre": "a", "pri": "b", "pad": "c", "ado": "d", "adu": "e", "spe": "f", "gen": "g", "juv": "j"}


def leader(draft: Draft, fullness: str = "u") -> str:
    materials = draft.texts("material")
    kind = next((_TYPES[name] for name in materials if name in _TYPES), "c")
    kind = _MANUSCRIPTS.get(kind, kind) if "Manuscript" in materials else kind
    level = next((_LEVELS[name] for name in materials if name in _LEVELS), "m")
    return f"00000n{kind}{level} a2200000{fullness}i 4500"


def add_coded(draft: Draft, source: Record) -> None:
    """The source gives what the profile has no field for, such as who first catalogued it, and when."""
    languages, countries = _codes(draft, "language", "languages"), _countries(draft)
    former = re.sub("[^0-9a-z|]", " ", source.control("008")).ljust(40)
    entered = former[:6] if former[:6].isdigit() else f"{date.today():%y%m%d}"
    middle = _by_material(draft)
    if source.leader[6:8] == leader(draft)[6:8] and len(source.control("008")) == 40:
        mapped = range(18, 23) if source.leader[6] in "cdj" else [22] * _has_audience(source.leader)
        middle = "".join(middle[place - 18] if place in mapped else former[place] for place in range(18, 35))
    dates = _dates(draft)
    # The source says more exactly what kind of date it is.
    dates = former[6:15] if dates[1:5].isdigit() and dates[1:5] == former[7:11] and "m" not in dates else dates
    start = f"{entered}{dates}{(countries or ['xx'])[0]:3.3}"
    draft.fields.append(Field("008", data=f"{start}{middle}{(languages or ['|||'])[0]:3.3} d"))
    agencies = (source.first("040") or Field("040")).subfields
    described = [("b", code) for code in _codes(draft, "description_language", "languages")[:1]]
    rules = [
        ("e", lc_code(ref, "descriptionConventions") or ref.label) for ref in draft.terms("description_conventions")
    ]
    original, later = ([one for one in agencies if one[0] in codes] for codes in (("a",), ("c", "d")))
    draft.add("040", "  ", [*original, *described, *rules, *later])
    if len(languages) > 1:
        draft.add("041", "  ", [("a", code) for code in languages])
    if len(countries) > 1:
        draft.add("044", "  ", [("a", code) for code in countries])


def _codes(draft: Draft, key: str, lc_list: str) -> list[str]:
    """An import keeps a language's code as mere words if it does not know the language."""
    codes = (lc_code(ref, lc_list) or (ref.label if lc_list == "languages" else "") for ref in draft.terms(key))
    return [code for code in codes if re.fullmatch("[a-z]{3}" if lc_list == "languages" else "[a-z]+", code)]


def _countries(draft: Draft) -> list[str]:
    codes = (lc_code(row.ref("place"), "countries") for row in draft.rows("publication") or draft.rows("provider"))
    return [code for code in dict.fromkeys(codes) if code and code.isascii()]


def _dates(draft: Draft) -> str:
    """The type of date, and two years."""
    spans = map(span_of, draft.rows("publication") + draft.rows("provider"))
    span = next((span for span in spans if span and span.edtf), None)
    if span is None:
        return "nuuuuuuuu"
    first, last = (f"{year:04}" if year and 0 < year < 10_000 else "uuuu" for year in (span.earliest, span.latest))
    if first == last:
        return f"s{first}    "
    return f"{'m' if '/' in span.edtf else 'q'}{first}{last}"


def _by_material(draft: Draft) -> str:
    """Positions 18 to 34. The bar means that no attempt was made to code one."""
    audiences = _codes(draft, "audience", "maudience")
    audience = _AUDIENCES.get(audiences[0], "|") if len(audiences) == 1 else "|"
    if leader(draft)[6] not in "cd":
        return f"||||{audience if _has_audience(leader(draft)) else '|'}{'|' * 12}"
    formats = _codes(draft, "music_format", "mmusicformat")
    score = _FORMATS.get(formats[0], "|") if formats else "|"
    form = "o" if "cr" in _codes(draft, "carrier", "carriers") else " "
    return f"||{score}|{audience}{form}|||||||| | "


def _has_audience(leader: str) -> bool:
    return leader[6] in "agijkmrt" and leader[7] not in "is"
