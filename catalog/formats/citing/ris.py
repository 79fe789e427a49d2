"""RIS: a tag and a value to each line."""

from catalog.formats.citing.remarks import remarks
from catalog.formats.elements import Credit, Elements
from catalog.formats.outgoing import Outgoing

_TYPES = {"": "MUSIC", "Text": "BOOK", "Cartography": "MAP", "MovingImage": "VIDEO"}
_TYPES |= {"MusicAudio": "SOUND", "NonMusicAudio": "SOUND"}


def ris(outgoing: Outgoing, base_url: str) -> str:
    record = Elements(outgoing)
    place, publisher, _date = record.imprint
    tags = {
        "TY": [_TYPES.get(record.material, "GEN")],
        "AU": list(map(_name, record.creators)),
        "A2": list(map(_name, record.credited(["edt", "edc", "com"]))),
        "A4": list(map(_name, record.credited(["arr", "trc", "lyr", "lbt", "trl"]))),
        "TI": [record.full_title],
        "T3": record.printed("series")[:1],
        "ET": record.printed("edition_statement")[:1],
        "M3": [", ".join(record.texts("music_format", "term"))],
        "CY": [place],
        "PB": [publisher],
        "PY": [record.year],
        "SN": record.valid_numbers("ismn") + record.valid_numbers("isbn"),
        "LA": record.texts("language", "term")[:1],
        "KW": record.texts("subject", "term"),
        "N1": [*remarks(record), *(f"Plate number: {number}" for number in record.texts("plate_number"))],
        "UR": [base_url + record.own.path],
    }
    lines = [f"{tag}  - {value}" for tag, values in tags.items() for value in values if value]
    return "\r\n".join([*lines, "ER  - ", ""])


def _name(credit: Credit) -> str:
    """A closing comma keeps a reference manager from taking the last word of a body's name for a surname."""
    return credit.name if credit.is_person else f"{credit.name},"
