"""The coded fields for a score's format, form and key."""

from catalog.formats.marc import codes as marc_codes
from catalog.formats.marc import music_formats
from catalog.formats.marc.draft import Draft
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import texts
from catalog.formats.unimarc import codes

_IFLA = "http://iflastandards.info/ns/unimarc/terms/"
# Multiple, unknown, not applicable, other, or not coded.
_SAYING_NOTHING = "muxz #|"


def add_format(draft: Draft, field: Field) -> None:
    data = field.first("a").ljust(2)
    labels = list(filter(None, (codes.FORMATS.get(data[0]), "part" if data[1] in "abc" else "")))
    is_unknown = data[0] not in (*codes.FORMATS, *codes.NOTATIONS, *_SAYING_NOTHING)
    if music_formats.add_coded_formats(draft, labels) or is_unknown:
        draft.pass_over("$a/0", data[0])
    if notation := codes.NOTATIONS.get(data[0]):
        draft.add_term("instance.notation", draft.named("notation", notation))


def add_form_and_key(draft: Draft, field: Field) -> None:
    for code in (text.rstrip("# ") for text in texts(field, "a")):
        label = codes.FORMS.get(code) or marc_codes.FORMS.get(code)
        own = draft.named("genre", label) if label else draft.find_term("genre", f"{_IFLA}fom/{code}")
        draft.add_code("work.genre", own, "$a", code)
    for code in texts(field, "d"):
        draft.add_code("work.key", draft.find_term("key", f"{_IFLA}key#{code.rstrip('# ')}"), "$d", code)
