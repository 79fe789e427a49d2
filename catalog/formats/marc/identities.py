"""The URI that an authority number or link stands for."""

import re

from catalog.formats.marc.draft import Draft
from catalog.formats.marc.record import Field
from catalog.schema.readers import read_url

_LC = "http://id.loc.gov/"
_LC_NAMES = f"{_LC}authorities/names/"
_LC_FILES = {"n": "names", "sh": "subjects", "gf": "genreForms", "mp": "performanceMediums"}
_NUMBERS = [
    (re.compile(pattern, re.IGNORECASE), template)
    for pattern, template in (
        (r"\(DE-588\)([\dX-]+)", "https://d-nb.info/gnd/{}"),
        (r"\(OCoLC\)fst0*(\d+)", "http://id.worldcat.org/fast/{}"),
        (r"\(viaf\)(\d+)", "http://viaf.org/viaf/{}"),
        (r"\(?isni\)?(\d{15}[\dX])", "https://isni.org/isni/{}"),
    )
]
_LC_NUMBER = re.compile(r"\(DLC\)((n|sh|gf|mp)[a-z]?\d{8,10})")
_OCLC_PREFIX = re.compile(r"^(?:ocm|ocn|on)0*(?=\d)")
_ARK_LETTERS = "0123456789bcdfghjkmnpqrstvwxz"


def uri_of(text: str) -> str:
    text = text.removeprefix("(uri)").strip().rstrip(".")
    if text.startswith("http"):
        uri = read_url(text) or ""
        if "//id.loc.gov/" in uri:
            return uri.replace("https://", "http://", 1).removesuffix(".html")
        return uri
    text = text.replace(" ", "")
    if found := _LC_NUMBER.fullmatch(text):
        return f"{_LC}authorities/{_LC_FILES[found[2]]}/{found[1]}"
    return next((form.format(found[1]) for number, form in _NUMBERS if (found := number.fullmatch(text))), "")


def linked_uri(field: Field, codes: str = "01") -> str:
    """LC's comes first, and then the first that there is."""
    uris = [uri for code, text in field.subfields if code in codes and (uri := uri_of(text))]
    return next((uri for uri in uris if uri.startswith(_LC)), uris[0]) if uris else ""


def agent_uri(uri: str) -> str:
    """LC has one URI for a name, and another for its bearer."""
    return uri.replace(_LC_NAMES, f"{_LC}rwo/agents/")


def bnf_uri(number: str) -> str:
    """The Bibliothèque nationale de France's ARK for a record number, with its check character."""
    if not re.fullmatch("[0-9]{8}", number):
        return ""
    name = f"cb{number}"
    check = sum(place * _ARK_LETTERS.index(letter) for place, letter in enumerate(name, 1)) % len(_ARK_LETTERS)
    return f"http://data.bnf.fr/ark:/12148/{name}{_ARK_LETTERS[check]}"


def record_path(control_number: str) -> str:
    """Ties a link to the record of the same file that it names by number."""
    return "instances/n" + _OCLC_PREFIX.sub("", control_number.replace(" ", ""))


def own_work(draft: Draft, field: Field) -> str:
    """In Partbook's own export, the path of the Work that a field names by its URI."""
    path = linked_uri(field).removeprefix(draft.agency) if draft.is_own else ""
    return path if re.fullmatch(r"works/w\d+", path) else ""


def uri_after(field: Field, place: int, terms: str) -> str:
    """The URI that follows the subfield at `place`, before the next of those that hold `terms`."""
    for code, text in field.subfields[place + 1 : place + 8]:
        if code in terms:
            break
        if code in "01" and (uri := uri_of(text)):
            return uri
    return ""
