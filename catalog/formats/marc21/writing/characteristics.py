"""The fields that hold terms: content and carrier, format, origin and audience."""

from catalog.formats.marc21.writing.draft import Draft, lc_code, link, source
from catalog.schema.readers import READERS

# The first letter of a carrier's code gives its media type.
_MEDIA = {"n": "unmediated", "c": "computer", "s": "audio", "v": "video", "h": "microform"}


def add_characteristics(draft: Draft) -> None:
    for key, tag, lc_list in (("content_type", "336", "contentTypes"), ("carrier", "338", "carriers")):
        for ref in draft.terms(key):
            draft.add(tag, "  ", [("a", ref.label), ("b", lc_code(ref, lc_list)), ("0", link(ref)), ("2", source(ref))])
    for letter in dict.fromkeys(lc_code(ref, "carriers")[:1] for ref in draft.terms("carrier")):
        if letter in _MEDIA:
            draft.add("337", "  ", [("a", _MEDIA[letter]), ("b", letter), ("2", "rdamedia")])
    draft.add_terms("layout", "340", code="k")
    for ref in draft.terms("digital_characteristic"):
        draft.add("347", "  ", [("a" if ref.type == "FileType" else "b", ref.label), ("0", link(ref))])
    draft.add_terms("music_format", "348")
    draft.add_terms("notation", "348", code="c")
    draft.add_terms("origin_place", "370", code="g")
    draft.add_terms("audience", "385")
    for key, group in (("difficulty", "Difficulty"), ("mediator", "Mediator")):
        for ref in draft.terms(key):
            draft.add("385", "  ", [("m", group), ("a", ref.label), ("0", link(ref)), ("2", source(ref))])
    draft.add_terms("period", "388", "1 ")
    for text in draft.texts("origin_date"):
        if edtf := READERS["date"].read(text):
            start, _slash, end = edtf.partition("/")
            dates = [("k", start), ("l", end)] if start.strip(".") and end.strip(".") else [("k", edtf)]
            draft.add("046", "  ", [*dates, ("2", "edtf")])
        else:
            draft.add("388", "1 ", [("a", text)])
