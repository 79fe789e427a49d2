"""What a record says about which work it is, reduced to what can be compared."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

from catalog.music.forms import all_forms
from catalog.music.keys import Key, parse_key
from catalog.music.names import read_heading
from catalog.music.numbers import read_opus, read_serial, read_thematic
from catalog.music.text import fold
from catalog.music.work_titles import WorkName, WorkTitle, book_number, read_work_title
from catalog.schema.description import Description, Row
from catalog.schema.kinds import CONTENT_CLASSES

# Whatever else a record holds is no evidence, so a reader need not map it.
FIELDS_READ = frozenset(
    [f"work.{key}" for key in ("contribution", "material", "preferred_title", "variant_title", "parallel_title")]
    + [f"work.{key}" for key in ("opus_number", "thematic_number", "serial_number", "key", "performers", "language")]
    + [f"work.{key}" for key in ("incipit", "arrangement_of", "part_of", "has_part", "related")]
    + [f"instance.{key}" for key in ("main_title", "parallel_title", "related")]
)
# These are read too, but a reader fills them along with the others.
FIELDS_BESIDE = ("genre", "subtitle", "part_number", "part_name")
_CREATORS = ("composer", "creator", "author", "attributed name", "")
_ARRANGERS = ("arranger", "transcriber", "adapter")
_NO_LANGUAGE = ("No linguistic content", "Undetermined", "Multiple languages")
_MOST_VARIANTS = 6
# Title pages offer these for one another, or name them at will.
_ALIKE = dict.fromkeys(["piano", "harpsichord", "clavichord", "virginal", "keyboard instrument"], "keyboard")
_UNTELLING = {"continuo", "bass instrument", "instrument", ""}
_COLLECTIVE = re.compile(r"\b(?:works|music)\b(?:[.,]|$)|\bselections\b", re.IGNORECASE)


class Evidence(NamedTuple):
    composer: str = ""
    material: str = ""
    identifier: str = ""
    # Each is what is numbered and its number: ("K.", "551"), ("op.", "27"), ("op. 27", "2"), ("no.", "14").
    numbers: frozenset[tuple[str, str]] = frozenset()
    key: Key | None = None
    names: tuple[WorkName, ...] = ()
    # Variant and parallel titles, and the title of what it says that it translates.
    variants: tuple[WorkName, ...] = ()
    translates: tuple[WorkName, ...] = ()
    is_uniform: bool = False
    forms: tuple[str, ...] = ()
    is_plural: bool = False
    book: int = 0
    is_excerpt: bool = False
    # What tells it from other pieces of the same work.
    part: tuple[str, ...] = ()
    is_arranged: bool = False
    arrangers: frozenset[str] = frozenset()
    medium: frozenset[str] = frozenset()
    languages: frozenset[str] = frozenset()
    title_language: str = ""
    incipit: str = ""
    # A digest of a long title, which may tell a set apart although no word in it does.
    wording: int = 0
    # Nothing proves that it is this composer's, or theirs alone.
    is_doubtful: bool = False

    @property
    def form(self) -> str:
        return self.forms[0] if self.forms else ""


def evidence_of(work: Description, editions: Iterable[Description] = ()) -> Evidence:
    """Of the editions, only the first is read: its title speaks where the Work is silent."""
    edition = next(iter(editions), None) or Description(work.level)
    composer = composer_of(work)
    preferred = next(iter(work.rows("preferred_title")), Row())
    transcribed = _transcription(edition)
    is_uniform = bool(preferred) and "derived" not in preferred and preferred.text() != edition.first("main_title")
    whole = _linked_title(work, "part_of", composer) if is_uniform else ""
    has_own_part = bool(whole) and preferred.text().startswith(whole)
    own = (whole if has_own_part else _with_parts(preferred.text(), work)) if is_uniform or not transcribed else ""
    titles = [read_work_title(text, composer) for text in (own, transcribed) if text] or [read_work_title("")]
    title, last = titles[0], titles[-1]
    original = _linked_title(work, "arrangement_of", composer)

    is_collection = is_uniform and not title.names and bool(_COLLECTIVE.search(own))
    is_excerpt = bool(whole) or title.is_excerpt or "Excerpts" in work.texts("genre", "term")
    is_arranged = bool(work.rows("arrangement_of") or any(one.is_arranged for one in titles))
    is_arranged |= any("transposed" in row for row in work.rows("key"))
    arrangers = frozenset(filter(None, map(_surname, _contributors((work, edition), _ARRANGERS))))
    medium = _medium(work, titles)
    numbers = _numbers(work, titles[:1] if has_own_part else titles, composer)
    key = _key(work, titles)
    part = tuple(fold(preferred.text()[len(whole) :]).split()) if has_own_part else title.rest
    if is_excerpt and title.names and not has_own_part:
        # The number and key of an aria are not the opera's.
        part += (*(number for kind, number in sorted(numbers) if kind == "no."), *([key.label] if key else []))
        numbers = frozenset(pair for pair in numbers if pair[0] != "no.")
    is_anthology = len({row.text("creator") for row in work.rows("has_part")} - {""}) > 1
    if last.is_anthology and not is_uniform:
        composer = ""
    if is_anthology:
        # Its title may well give the number or the key of one piece.
        numbers, key = frozenset(), None
    variants = [*_names_in(_other_titles(work, edition), composer), *(last.names if not has_own_part else ())]
    sources = [text for text in (original, whole) if text and not own.startswith(text)]
    link = preferred.ref("link")
    return Evidence(
        composer,
        next((text for text in work.texts("material") if text in CONTENT_CLASSES), ""),
        link.uri.partition("://")[2] if link and not is_collection else "",
        numbers,
        None if is_excerpt and (title.names or has_own_part) else key,
        title.names or (last.names if not is_uniform or is_collection else ()),
        tuple(name for name in dict.fromkeys([*_names_in(sources, composer), *variants]) if name not in title.names),
        _names_in(_translated(work, edition, composer), composer),
        is_uniform,
        title.forms or last.forms,
        title.is_plural and (not is_uniform or last.is_plural or is_collection),
        next((one.book for one in titles if one.book), book_number(edition.first("part_number"))),
        is_excerpt or (not is_uniform and last.is_excerpt),
        part,
        is_arranged or bool(arrangers) or _is_reduced(title.forms, medium),
        arrangers,
        medium,
        frozenset(text for text in work.texts("language", "term") if text not in _NO_LANGUAGE),
        title.language,
        re.sub("[^A-G]", "", work.first("incipit"))[:8],
        _wording(transcribed or own),
        is_anthology,
    )


def pieces_of(work: Description) -> Iterator[tuple[str, Evidence]]:
    """The parts of an anthology that name their own composer, each with the words of its link."""
    for row in work.rows("has_part"):
        if (target := row.ref("target")) and not target.is_record and (creator := row.text("creator")):
            title = Row(text=_title_in(row, creator), link=target)
            piece = Description(work.level, {"preferred_title": [title], "contribution": [Row(agent=creator)]})
            yield target.label, evidence_of(piece)


def composer_of(work: Description) -> str:
    """The heading of whoever wrote it. An editor or a compiler did not."""
    named = [(row.text("role"), row.text("agent")) for row in work.rows("contribution") if "agent" in row]
    composers = [name for role, name in named if role == "composer"]
    role, heading = named[0] if named else ("", "")
    if role != "composer" and (composers or role not in _CREATORS):
        heading = composers[0] if len(composers) == 1 else ""
    return heading if read_heading(heading).surname else ""


def _contributors(descriptions: Iterable[Description], roles: tuple[str, ...]) -> Iterator[str]:
    rows = (row for one in descriptions for row in one.rows("contribution"))
    return (row.text("agent") for row in rows if row.text("role") in roles)


def _surname(heading: str) -> str:
    return read_heading(heading).sounded


def _transcription(edition: Description) -> str:
    title = " : ".join(filter(None, [edition.first("main_title"), *edition.texts("subtitle")[:2]]))
    return _with_parts(title, edition)


def _with_parts(title: str, one: Description) -> str:
    return ". ".join(filter(None, [title, *one.texts("part_number"), *one.texts("part_name")])) if title else ""


def _linked_title(one: Description, key: str, composer: str) -> str:
    return next((_title_in(row, composer) for row in one.rows(key)), "")


def _title_in(row: Row, composer: str) -> str:
    """A link reads "Composer. Title", or "Title / Composer" if it leads to one of our records."""
    label = row.text("target").partition(" / ")[0]
    return label.removeprefix(row.text("creator") or composer).lstrip(". ")


def _translated(work: Description, edition: Description, composer: str) -> list[str]:
    rows = (row for one in (work, edition) for row in one.rows("related"))
    return [_title_in(row, composer) for row in rows if row.text("relation") == "derivativeOf"]


def _other_titles(work: Description, edition: Description) -> list[str]:
    """An edition's variant titles are left out: they are as often those of its series, or of one piece in it."""
    titles = [*work.texts("variant_title"), *work.texts("parallel_title"), *edition.texts("parallel_title")]
    titles += [*work.texts("preferred_title", "original_script"), *edition.texts("main_title", "original_script")]
    return titles[:_MOST_VARIANTS]


def _names_in(titles: list[str], composer: str) -> tuple[WorkName, ...]:
    return tuple(name for text in titles for name in read_work_title(text, composer).names[:1])


def _stated(work: Description, key: str) -> list[Row]:
    """What was derived from a title is read from that title again, along with whose number or key it is."""
    return [row for row in work.rows(key) if "derived" not in row]


def _numbers(work: Description, titles: list[WorkTitle], composer: str) -> frozenset[tuple[str, str]]:
    found: set[tuple[str, str]] = set()
    for key, in_titles in (
        ("opus_number", [title.opus for title in titles]),
        ("thematic_number", [title.thematic for title in titles]),
        ("serial_number", [title.serial for title in titles]),
    ):
        stated = tuple(_usual(key, row.text(), composer) for row in _stated(work, key))
        texts = next((each for each in (stated, *in_titles) if each), ())
        found.update(pair for text in texts for pair in _pairs(text))
    return frozenset(found)


@lru_cache(maxsize=20_000)
def _usual(key: str, text: str, composer: str) -> str:
    if key == "thematic_number":
        return read_thematic(text, composer) or text
    return (read_opus(text) if key == "opus_number" else read_serial(text)) or ""


def _pairs(number: str) -> Iterator[tuple[str, str]]:
    """ "K. 331 (300i)" goes by its first number, and "op. 27, no. 2" is two."""
    whole, _comma, within = number.partition(", no. ")
    whole = re.sub(r" \(.*\)|posth\. ", "", whole)
    if found := re.fullmatch(r"([^\W\d]+\.?) ?(.*\d.*)", whole):
        yield found[1], found[2]
        if within:
            yield whole, within


def _key(work: Description, titles: list[WorkTitle]) -> Key | None:
    stated = [_key_named(row.text("term")) for row in _stated(work, "key") if "transposed" not in row]
    keys = stated or next((list(title.keys) for title in titles if title.keys), [])
    return keys[0] if len(keys) == 1 else None


_key_named = lru_cache(maxsize=200)(parse_key)


def _medium(work: Description, titles: list[WorkTitle]) -> frozenset[str]:
    terms: Iterable[str] = [row.text("medium") for row in _stated(work, "performers") if "medium" in row]
    arranged = [title.medium for title in titles if title.is_arranged and title is titles[-1]]
    if not terms and not (work.rows("arrangement_of") and not titles[1:]):
        in_titles = [title.medium for title in (titles[1:] if work.rows("arrangement_of") else titles)]
        terms = next(filter(None, [*arranged, *in_titles]), ())
    return _alike(frozenset(terms))


@lru_cache(maxsize=5000)
def _alike(terms: frozenset[str]) -> frozenset[str]:
    kinds = (
        "voice" if "voice" in term or term == "singer" else "chorus" if "chorus" in term else term for term in terms
    )
    return frozenset(_ALIKE.get(term, term) for term in kinds) - _UNTELLING


def _is_reduced(forms: tuple[str, ...], medium: frozenset[str]) -> bool:
    """A symphony for piano is an arrangement, whether it says so or not."""
    return bool(forms) and medium == {"keyboard"} and "orchestral" in all_forms()[forms[0]].traits


def _wording(title: str) -> int:
    words = fold(title[:200]).split()
    return crc32(" ".join(words[:12]).encode()) if len(words) >= 8 else 0
