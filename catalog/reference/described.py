"""What the description of a Work says of the music in its original form."""

import re
from collections.abc import Callable, Iterable

from catalog.matching.evidence import evidence_of
from catalog.music.forms import find_form
from catalog.music.keys import parse_key
from catalog.music.medium import Performer
from catalog.music.numbers import read_opus, read_serial, read_thematic
from catalog.music.proposals import Kind
from catalog.music.repertoire.known_work import KnownWork
from catalog.music.titles import read_title
from catalog.schema.description import Description, Row
from catalog.schema.music_rows import ARRANGEMENTS
from catalog.schema.performers import only_medium

# The conventional titles of collections: "Works", "Chamber music", "Piano music".
_COLLECTIVE = re.compile(
    r"(?:Works|Selections|(?:Chamber|Choral|Instrumental|Keyboard|Orchestra|Organ|Piano|Vocal) music)(?:[.,]|$)"
)


def known_work_of(work: Description, composer: str, source: str) -> KnownWork | None:
    """None for an arrangement, an excerpt, a collection or a translation. Derived values are passed over."""
    if not is_original(work):
        return None
    preferred = next(iter(work.rows("preferred_title")), Row())
    reading = read_title(preferred.text(), composer)
    if _COLLECTIVE.match(preferred.text()):
        return None
    title = preferred.text() if reading.distinctive_title and not preferred.is_derived else ""
    others = [reading.distinctive_title, *_texts(work, "variant_title"), *_texts(work, "parallel_title")]
    key = parse_key(_only(_texts(work, "key", "term")))
    known = KnownWork(
        composer,
        source,
        title=title or reading.distinctive_title,
        # A derived one is the title of some edition, in any language.
        has_original_title=not (preferred.is_derived and reading.distinctive_title),
        other_titles=tuple(dict.fromkeys(text for text in others if text and text != title)),
        form=reading.text(Kind.FORM) or _form_by_genre(work),
        serial=_number(work, "serial_number", read_serial),
        opus=_number(work, "opus_number", read_opus),
        thematic=tuple(read_thematic(text, composer) or text for text in _texts(work, "thematic_number")),
        key=key.label if key and not key.assumed else "",
        medium=_medium(work),
        date=_only(_texts(work, "origin_date")),
    )
    # A mere "Sonatas" would fit any sonata.
    if known.title or (known.form and (known.serial or known.opus or known.thematic or (known.key and known.medium))):
        return known
    return None


def is_original(work: Description, editions: Iterable[Description] = ()) -> bool:
    """Whether it is surely one whole work, as its composer wrote it."""
    if ARRANGEMENTS in work.texts("genre", "term") or work.rows("original_medium") or work.rows("part_of"):
        return False
    evidence = evidence_of(work, editions)
    if evidence.is_arranged or evidence.is_excerpt or evidence.may_be_piece or evidence.is_translation:
        return False
    return not evidence.is_doubtful and not evidence.material


def _texts(work: Description, key: str, part: str = "text") -> list[str]:
    """Those that hold for the whole work."""
    texts = []
    for row in work.rows(key):
        if row.text(part) and not row.is_derived and "applies_to" not in row:
            texts.append(row.text(part))
    return list(dict.fromkeys(texts))


def _only(texts: list[str]) -> str:
    return texts[0] if len(texts) == 1 else ""


def _number(work: Description, key: str, usual_form: Callable[[str], str | None]) -> str:
    return _only(list({usual_form(text) or text for text in _texts(work, key)}))


def _form_by_genre(work: Description) -> str:
    forms = filter(None, map(find_form, _texts(work, "genre", "term")))
    return _only([form.name for form in forms])


def _medium(work: Description) -> tuple[Performer, ...]:
    medium = only_medium(work.rows("performers"))
    if medium is None or medium.is_partial or medium.is_derived or medium.is_short:
        return ()
    return tuple(medium.performers)
