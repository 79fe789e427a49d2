"""What a MusicXML or MEI file says that a record can use."""

import codecs
import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from enum import StrEnum
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from catalog.errors import PartbookError
from catalog.music.incipits import Incipit, signature_code
from catalog.music.keys import Key, keys_for_signature, parse_key
from catalog.music.medium import Performer
from catalog.music.notation.mei import read_mei
from catalog.music.notation.melody import Contents, opening_notes
from catalog.music.notation.musicxml import read_musicxml
from catalog.music.notation.parts import performer_names
from catalog.music.performers import read_performers
from catalog.music.text import clean, fold
from catalog.music.titles import read_title

MOST_MEGABYTES = 50  # of the file, and of the score unpacked from it
_MOST_BYTES = MOST_MEGABYTES * 1024 * 1024
_MOST_ELEMENTS = 500_000  # kept in memory; later bars are dropped as they are read
_DEEPEST = 100
_BARS_KEPT = 300
_MOST_PARTS = 200
_LONGEST_MOVEMENT = 300
# A tempo, a number, or what a program writes when it is given no title.
_NO_NAME = re.compile(
    r"(?:(?:no |nr )?(?:[0-9]+|[ivx]+)(?:st|nd|rd|th)?\b ?)?(?:$|(?:molto |poco |un poco |sehr |tres )?"
    r"(?:allegr(?:o|etto)|andant(?:e|ino)|adagi(?:o|etto)|larg(?:o|hetto)|lento?|grave|moderato|modere|vivace|vif"
    r"|prest(?:o|issimo)|maestoso|tempo|langsam|lebhaft|schnell|massig|finale|movement|mvt|mouvement|satz|untitled)\b)"
    r"|(?:first|second|third|fourth) movement|.* (?:xml|mxl|musicxml|mscz|mid)$"
)
_READERS = {"score-partwise": read_musicxml, "score-timewise": read_musicxml, "mei": read_mei}


class Refusal(StrEnum):
    EMPTY = "empty"
    TOO_LARGE = "too_large"
    DAMAGED = "damaged"
    ENCODING = "wrong_encoding"
    UNSAFE = "unsafe"
    NOT_A_SCORE = "not_a_score"


class ScoreFileError(PartbookError):
    """Whoever shows it words the reason, in the user's language."""

    def __init__(self, reason: Refusal) -> None:
        super().__init__(f"The score file was refused: {reason.replace('_', ' ')}.")
        self.reason = reason


@dataclass(frozen=True, slots=True)
class ScoreFile:
    title: str
    composer: str  # as the file has it
    performers: tuple[Performer, ...]
    unread_parts: tuple[str, ...]  # names of parts that are no instrument or voice that we know
    signature: int | None  # at sounding pitch: sharps, or flats if negative
    key: Key | None  # only if the file states major or minor
    incipit: Incipit | None  # of the first staff, as written


def read_score_file(data: bytes) -> ScoreFile:
    """Raises ScoreFileError. The format is found from the bytes."""
    if len(data) > _MOST_BYTES:
        raise ScoreFileError(Refusal.TOO_LARGE)
    root = _parse(_unpack(data) if data.startswith(b"PK") else data)
    if root.tag not in _READERS:
        raise ScoreFileError(Refusal.NOT_A_SCORE)
    contents = _READERS[root.tag](root)
    signature = None if contents.signature is None else contents.signature + contents.transposition
    keys = (None if signature is None else keys_for_signature(signature)) or ()
    names = performer_names(contents.parts[:_MOST_PARTS])
    known = [name for name in names if read_performers(name)]
    return ScoreFile(
        title=_title(contents),
        composer=clean(contents.composer),
        # As one list, so that Violin I and II are counted, and an Alto among voices is a voice.
        performers=tuple(read_performers("; ".join(known))),
        unread_parts=tuple(name for name in names if name and name not in known),
        signature=signature if keys else None,
        key=_key(contents, keys),
        incipit=_incipit(contents),
    )


def _title(contents: Contents) -> str:
    """A song has a name of its own within its cycle. An "Allegro" or a "Minuet" goes by its work's."""
    movement = clean(contents.movement)[:_LONGEST_MOVEMENT]
    if not _NO_NAME.match(fold(movement)) and read_title(movement).distinctive_title:
        return movement
    return clean(contents.title)


def _key(contents: Contents, of_signature: tuple[Key, ...]) -> Key | None:
    """Programs write "major" on the staff by default, so a key that someone put in the header outweighs it."""
    stated = parse_key(clean(contents.key_name))
    if stated and not stated.assumed:
        # Another signature means a transposition or another movement, and then neither can be trusted.
        return stated if not of_signature or stated in of_signature else None
    return next((key for key in of_signature if key.mode == contents.mode.strip()), None)


def _incipit(contents: Contents) -> Incipit | None:
    signature = contents.signature if contents.signature and abs(contents.signature) <= 7 else 0
    if not (notes := opening_notes(contents.bars, signature)):
        return None
    clef = contents.clef if re.fullmatch("[GgFC]-[1-5]", contents.clef) else "G-2"
    time = contents.time if re.fullmatch("c/?|[0-9]{1,2}/[0-9]{1,2}", contents.time) else ""
    return Incipit(clef, signature_code(signature), time, notes)


def _unpack(data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            scores = [
                n for n in names if n.endswith((".xml", ".musicxml", ".mei")) and not n.startswith(("META-INF", "__"))
            ]
            if "META-INF/container.xml" in names:
                listed = _parse(_member(archive, "META-INF/container.xml")).iter("rootfile")
                scores = [entry.attrib["full-path"] for entry in listed if entry.get("full-path") in names] or scores
            if not scores:
                raise ScoreFileError(Refusal.NOT_A_SCORE)
            return _member(archive, scores[0])
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError, OverflowError) as error:
        raise ScoreFileError(Refusal.DAMAGED) from error


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    entry = archive.getinfo(name)
    if entry.file_size > _MOST_BYTES:
        raise ScoreFileError(Refusal.TOO_LARGE)
    # MusicXML allows no other method, and only these are unpacked a piece at a time.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ScoreFileError(Refusal.DAMAGED)
    with archive.open(entry) as member:
        return member.read(_MOST_BYTES)


def _parse(data: bytes) -> Element:
    if not data.strip():
        raise ScoreFileError(Refusal.EMPTY)
    if data.startswith(b"\xef\xbb\xbf") or (not data.startswith((b"\xff\xfe", b"\xfe\xff")) and b"\0" not in data[:4]):
        data = data.removeprefix(b"\xef\xbb\xbf").lstrip()
    else:  # An editor that saves as UTF-16 leaves the declaration as it was.
        encoding = "utf-16" if data[0] > 0xFD else "utf-16-le" if data[0] else "utf-16-be"
        text = data.decode(encoding, errors="replace").lstrip()
        data = re.sub(r"^<\?xml[^>]*>", "", text).lstrip().encode()
    if not data.startswith(b"<"):
        raise ScoreFileError(Refusal.NOT_A_SCORE)
    parser = DefusedXMLParser(target=_Opening())
    try:
        parser.feed(data)
        root: Element = parser.close()
    except DefusedXmlException as error:
        raise ScoreFileError(Refusal.UNSAFE) from error
    except (ParseError, LookupError, ValueError) as error:
        raise ScoreFileError(Refusal.ENCODING if _is_not_the_utf8_it_claims(data) else Refusal.DAMAGED) from error
    return root


def _is_not_the_utf8_it_claims(data: bytes) -> bool:
    declared = re.match(rb"<\?xml[^>]*encoding=.([\w-]+)", data[:200])
    try:
        # A file that is cut short may end in the middle of a letter.
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return not declared or declared[1].lower() == b"utf-8"
    return False


class _Opening:
    """Builds the tree without namespaces, and with only the first bars, so that a whole opera takes little memory."""

    def __init__(self) -> None:
        self._tree = TreeBuilder()
        self._depth = self._elements = self._bars = 0
        self._dropping_below: int | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition("}")[2]
        self._depth += 1
        if self._depth > _DEEPEST or self._elements > _MOST_ELEMENTS:
            raise ScoreFileError(Refusal.TOO_LARGE)
        self._bars += tag == "measure"
        if (
            self._dropping_below is None
            and tag == "measure"
            and (self._bars > _BARS_KEPT or self._elements > _MOST_ELEMENTS / 2)
        ):
            self._dropping_below = self._depth
        if self._dropping_below is None:
            self._elements += 1
            self._tree.start(tag, attributes)

    def end(self, tag: str) -> None:
        if self._dropping_below is None:
            self._tree.end(tag.rpartition("}")[2])
        elif self._dropping_below == self._depth:
            self._dropping_below = None
        self._depth -= 1

    def data(self, text: str) -> None:
        if self._dropping_below is None:
            self._tree.data(text)

    def close(self) -> Element:
        return self._tree.close()
