"""A MusicXML or MEI file: what it offers a record, and how that travels with the start page. The file is not kept."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

from django.core import signing
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from catalog.editor.assist.offers import Offer, row_for
from catalog.errors import PartbookError
from catalog.music.incipits import Incipit
from catalog.music.keys import Key, keys_for_signature
from catalog.music.medium import Performer
from catalog.music.proposals import Kind, Name, Proposal, Reason, Value
from catalog.music.score_files import MOST_MEGABYTES, Refusal, ScoreFile, ScoreFileError, read_score_file
from catalog.music.titles import read_name
from catalog.schema.description import Row
from catalog.schema.profile import Profile

_SALT = "score file"


def read_upload(upload: UploadedFile[bytes] | None) -> ScoreFile:
    try:
        if upload and (upload.size or 0) > MOST_MEGABYTES * 1024 * 1024:
            raise ScoreFileError(Refusal.TOO_LARGE)
        return read_score_file(upload.read() if upload else b"")
    except ScoreFileError as error:
        raise PartbookError(refusal_in_words(error.reason)) from error


def refusal_in_words(reason: Refusal) -> str:
    too_large = _("The score is too large or too deeply nested. The limit is %(limit)s MB, unpacked.")
    return {
        Refusal.EMPTY: _("The file is empty."),
        Refusal.TOO_LARGE: too_large % {"limit": MOST_MEGABYTES},
        Refusal.DAMAGED: _("The file is damaged or incomplete. Export it again from the notation program."),
        Refusal.ENCODING: _("The file should be in UTF-8, but has other bytes. Save it again as UTF-8."),
        Refusal.UNSAFE: _("The file declares XML entities, which are not read. Export it again without them."),
        Refusal.NOT_A_SCORE: _("The file is neither MusicXML (.musicxml, .mxl) nor MEI (.mei)."),
    }[reason]


def packed(score: ScoreFile) -> str:
    return signing.dumps(asdict(score), salt=_SALT, compress=True)


def unpacked(text: str) -> ScoreFile | None:
    try:
        fields = signing.loads(text, salt=_SALT)
    except signing.BadSignature:
        return None
    return replace(
        ScoreFile(**fields),
        performers=tuple(map(_performer, fields["performers"])),
        unread_parts=tuple(fields["unread_parts"]),
        key=fields["key"] and Key(**fields["key"]),
        incipit=fields["incipit"] and Incipit(**fields["incipit"]),
    )


def _performer(parts: dict[str, Any]) -> Performer:
    """JSON has made lists of its tuples."""
    for name, value in parts.items():
        if isinstance(value, list):
            parts[name] = tuple(value)
    return Performer(**parts)


def file_offers(score: ScoreFile, profile: Profile) -> Iterator[Offer]:
    """What the file states outright. Its title is read like any other."""

    def offer(key: str, kind: Kind, value: Value, why: str, *, undecided: bool = False) -> Offer:
        proposal = Proposal(kind, value, (), "", "", Reason.WORD)
        row = row_for(proposal, profile[key])
        agent = row.ref("agent")
        linked = bool(agent and agent.uri)
        return Offer(profile[key], row, why, assumed=linked, undecided=undecided, proposal=proposal)

    if score.composer:
        name = Name(score.composer, read_name(score.composer), "composer")
        yield offer("contribution", Kind.NAME, name, _("The file names the composer."))
    for performer in score.performers:
        yield offer("performers", Kind.PERFORMER, performer, _("The file has a part for this."))
    if score.key and score.key.mode == "major":
        why = _("The file states this key. Notation programs say major unless they are told otherwise.")
        yield replace(offer("key", Kind.KEY, score.key, why), assumed=True)
    elif score.key:
        yield offer("key", Kind.KEY, score.key, _("The file states the key."))
    elif score.signature is not None:
        why = _("The file's key signature fits two keys. Tick one only if you know which it is.")
        for key in keys_for_signature(score.signature) or ():
            yield offer("key", Kind.KEY, key, why, undecided=True)
    if score.incipit:
        yield Offer(profile["incipit"], incipit_row(score.incipit), _("The opening notes of the file's first staff."))


def incipit_row(incipit: Incipit) -> Row:
    parts = {"text" if name == "notes" else name: text for name, text in asdict(incipit).items()}
    return Row({name: text for name, text in parts.items() if text})
