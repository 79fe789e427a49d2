"""What two records must have in common to be worth comparing."""

import re
from collections.abc import Iterable, Iterator
from hashlib import blake2b

from catalog.matching.evidence import Evidence
from catalog.matching.models import Reason
from catalog.music.names import body_key, read_heading
from catalog.schema import readers
from catalog.schema.description import Description


def work_keys(evidence: Evidence) -> set[str]:
    """Among the records of one composer."""
    return set(_work_keys(evidence))


def _work_keys(evidence: Evidence) -> Iterator[str]:
    form = evidence.usual_form
    for kind, number in evidence.numbers:
        if kind != "no.":
            yield f"{kind} {number}"
        elif form:
            yield f"{form} {number}"
    for name in (*evidence.names, *evidence.variants, *evidence.translates):
        yield f"={' '.join(name.words)}"
    if evidence.names and evidence.composer:
        # A slip in spelling leaves one end of the name as it was.
        letters = "".join(evidence.names[0].words)
        yield from (f"<{letters[:4]}", f">{letters[-4:]}")
    if form and evidence.book:
        yield f"{form} book"
    if evidence.is_plural and evidence.wording:
        yield f"#{evidence.wording}"


def work_digests(evidence: Evidence) -> set[int]:
    """The keys as they are stored, each with the sound of the composer's surname."""
    surnames = read_heading(evidence.composer).keys or {""}
    keys = [f"work {surname} {key}" for key in _work_keys(evidence) for surname in surnames]
    return set(map(_digest, [*keys, f"work {evidence.identifier}"] if evidence.identifier else keys))


def edition_marks(edition: Description) -> Iterator[tuple[Reason, str, str]]:
    """Each number that can tell an edition: its kind, its usual form, and how to show it."""
    for key, reason in (("ismn", Reason.ISMN), ("isbn", Reason.ISBN)):
        for text in edition.texts(key):
            digits = re.sub(r"[^\dX]", "", readers.usual_form(key, text).upper())
            if len(digits) in (10, 13):
                # An ISBN of 10 digits is the one of 13 without its 978, and with another check digit.
                yield reason, ("978" + digits if len(digits) == 10 else digits)[:12], text
    for text in edition.texts("plate_number"):
        if digits := "-".join(number.lstrip("0") for number in re.findall(r"\d+", text)):
            yield Reason.PLATE, digits, text


def edition_digests(edition: Description) -> set[int]:
    return {_digest(f"{reason} {number}") for reason, number, _shown in edition_marks(edition)}


def name_digests(forms: Iterable[str]) -> set[int]:
    """As a person's and as a body's, since records are not always right about which a name is."""
    return {_digest(f"name {key}") for form in forms for key in (*read_heading(form).keys, body_key(form))}


def _digest(key: str) -> int:
    return int.from_bytes(blake2b(key.encode(errors="replace"), digest_size=8).digest(), signed=True)
