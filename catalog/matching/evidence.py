"""What a record says about which work it is, reduced to what can be compared."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

from catalog.matching.makers import makers_of
from catalog.matching.media import SINGERS, Scorings, kinds_of, scorings_of
from catalog.music.forms import all_forms
from catalog.music.keys import Key, parse_key
from catalog.music.numbers import read_opus, read_serial, read_thematic
from catalog.music.text import fold
from catalog.music.work_titles import WorkName, WorkTitle, book_number, read_work_title, voicing_in
from catalog.schema.description import Description, Row
from catalog.schema.kinds import CONTENT_CLASSES
from catalog.schema.performers import media_of

# Whatever else a record holds is no evidence, so a reader need not map it.
FIELDS_READ = frozenset(
    [f"work.{key}" for key in ("contribution", "material", "preferred_title", "variant_title", "parallel_title")]
    + [f"work.{key}" for key in ("opus_number", "thematic_number", "serial_number", "key", "performers", "language")]
    + [f"work.{key}" for key in ("incipit", "arrangement_of", "part_of", "has_part", "related", "subject")]
    + [f"instance.{key}" for key in ("main_title", "parallel_title", "responsibility", "related")]
    + [f"instance.{key}" for key in ("edition_statement", "format_statement")]
)
# These are read too, but a reader fills them along with the others.
FIELDS_BESIDE = ("genre", "subtitle", "part_number", "part_name")
_NO_LANGUAGE = ("No linguistic content", "Undetermined", "Multiple languages")
_MOST_VARIANTS = 6
_LARGE = ("Operas", "Operettas", "Oratorios", "Ballets", "Musicals")
_ONE_FORM = {"Sonatinas": "Sonatas", "Trio sonatas": "Sonatas", "Concerti grossi": "Concertos", "Arias": "Airs"}
# A waltz or a lullaby may well have words.
_NEVER_SUNG = ("Sonatas", "Concertos", "Symphonies", "Overtures", "Suites", "Toccatas", "Fugues", "Preludes")
VAGUE_FORMS = ("", "Pieces")
_IN_BRACKETS = re.compile(r"\((?!Music\))([^()]+)\)")
_COLLECTIVE = re.compile(r"\b(?:works|music)\b(?:[.,]|$)|\bselections\b", re.IGNORECASE)


class Evidence(NamedTuple):
    composer: str = ""
    material: str = ""
    identifier: str = ""
    # Each is what is numbered and its number: ("K.", "551"), ("op.", "27"), ("op. 27", "2"), ("no.", "14").
    numbers: frozenset[tuple[str, str]] = frozenset()
    key: Key | None = None
    # It stands in its own field or in a uniform title, and was not read from an edition's title.
    states_key: bool = False
    names: tuple[WorkName, ...] = ()
    # Variant and parallel titles, and the title of what it says that it translates.
    variants: tuple[WorkName, ...] = ()
    translates: tuple[WorkName, ...] = ()
    is_uniform: bool = False
    # What the edition itself calls it.
    printed_name: tuple[str, ...] = ()
    forms: tuple[str, ...] = ()
    is_plural: bool = False
    book: int = 0
    is_excerpt: bool = False
    # Its uniform title is that of a whole work, but it is a selection, or its own title is that of a piece.
    may_be_piece: bool = False
    # What tells it from other pieces of the same work.
    part: tuple[str, ...] = ()
    is_arranged: bool = False
    arrangers: frozenset[str] = frozenset()
    translators: frozenset[str] = frozenset()
    other_makers: frozenset[str] = frozenset()
    # The kinds of performer in its whole lists, or else in its titles.
    medium: frozenset[str] = frozenset()
    states_medium: bool = False
    scorings: Scorings = ()
    # Only where none is stated. They may raise a doubt, and prove nothing.
    derived_scorings: Scorings = ()
    # As in "Litany a 3", or "for SSA".
    voices: str = ""
    # What its subject headings have in brackets, which for music is who performs: "Songs (High voice) with piano".
    subject_performers: frozenset[str] = frozenset()
    is_translation: bool = False
    # Those that its uniform title ends with, as that of a translation does.
    heading_languages: tuple[str, ...] = ()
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

    @property
    def usual_form(self) -> str:
        return _ONE_FORM.get(self.form, self.form)

    @property
    def is_large(self) -> bool:
        return self.form in _LARGE

    @property
    def any_scorings(self) -> Scorings:
        return self.scorings or self.derived_scorings

    @property
    def has_words(self) -> bool:
        """The language of a sonata is only that of its title page."""
        is_sung = bool(self.form) and all_forms()[self.form].sung
        return bool(self.material) or self.is_large or is_sung or not self.medium.isdisjoint(SINGERS)

    @property
    def is_instrumental(self) -> bool:
        return not self.has_words and (bool(self.medium) or self.usual_form in _NEVER_SUNG)

    def agrees_in_form(self, other: Evidence) -> bool:
        if self.form in VAGUE_FORMS or other.form in VAGUE_FORMS or self.usual_form == other.usual_form:
            return True
        return not set(self.forms).isdisjoint(other.forms)


def evidence_of(work: Description, editions: Iterable[Description] = ()) -> Evidence:
    """Of the editions, only the first is read: its title speaks where the Work is silent."""
    edition = next(iter(editions), None) or Description(work.level)
    makers = makers_of(work, edition)
    composer = makers.composer
    preferred = next(iter(work.rows("preferred_title")), Row())
    transcribed = _transcription(edition)
    is_uniform = bool(preferred) and not preferred.is_derived and preferred.text() != edition.first("main_title")
    whole = _linked_title(work, "part_of", composer) if is_uniform else ""
    has_own_part = bool(whole) and preferred.text().startswith(whole)
    own = (whole if has_own_part else _with_parts(preferred.text(), work)) if is_uniform or not transcribed else ""
    titles = [read_work_title(text, composer) for text in (own, transcribed) if text] or [read_work_title("")]
    title, last = titles[0], titles[-1]
    original = _linked_title(work, "arrangement_of", composer)

    is_collection = is_uniform and not title.names and bool(_COLLECTIVE.search(own))
    is_selection = "Excerpts" in work.texts("genre", "term") and not has_own_part
    is_excerpt = bool(whole) or title.is_excerpt or is_selection
    is_arranged = bool(work.rows("arrangement_of") or makers.is_arranged or any(one.is_arranged for one in titles))
    is_arranged |= any("transposed" in row for row in work.rows("key"))
    media = media_of(work.rows("performers"))
    scorings = scorings_of(one for one in media if not one.is_derived)
    medium = _medium(work, scorings, titles)
    # A heading gives the performers of the original, and not those of an arrangement.
    heading_has_medium = is_uniform and not is_arranged and medium == kinds_of(title.medium)
    numbers = _numbers(work, titles[:1] if has_own_part else titles, composer)
    key = _key(work, titles)
    part = _own_part(preferred.text()[len(whole) :]) if has_own_part else title.rest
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
    names = title.names or (last.names if not is_uniform or is_collection else ())
    translates = _names_in(_translated(work, edition, composer), composer)
    heading_languages = read_work_title(preferred.text(), composer).languages if is_uniform else ()
    return Evidence(
        composer=composer,
        material=next((text for text in work.texts("material") if text in CONTENT_CLASSES), ""),
        identifier=link.uri.partition("://")[2] if link and not is_collection else "",
        numbers=numbers,
        key=None if is_excerpt and (title.names or has_own_part) else key,
        states_key=bool(_stated(work, "key") or (is_uniform and title.keys)),
        names=names,
        variants=tuple(
            name for name in dict.fromkeys([*_names_in(sources, composer), *variants]) if name not in title.names
        ),
        translates=translates,
        is_uniform=is_uniform,
        printed_name=last.names[0].words if last.names else (),
        forms=title.forms or last.forms,
        is_plural=title.is_plural and (not is_uniform or last.is_plural or is_collection),
        # A heading for the first book is often put on the others too.
        book=next((one.book for one in reversed(titles) if one.book), book_number(edition.first("part_number"))),
        is_excerpt=is_excerpt or (not is_uniform and last.is_excerpt),
        may_be_piece=is_uniform and (is_selection or (last.is_excerpt and not is_excerpt)),
        part=part,
        is_arranged=is_arranged or _is_reduced(title.forms, medium),
        arrangers=makers.arrangers,
        translators=makers.translators,
        other_makers=makers.others,
        medium=medium,
        states_medium=bool(medium) and (bool(scorings) or heading_has_medium),
        scorings=scorings,
        derived_scorings=() if scorings else scorings_of(media),
        voices=last.voices or title.voices or _voicing_of(edition),
        subject_performers=frozenset(_IN_BRACKETS.findall(" ".join(work.texts("subject", "term")))),
        is_translation=bool(translates or heading_languages) or makers.is_translated,
        heading_languages=heading_languages,
        languages=frozenset(text for text in work.texts("language", "term") if text not in _NO_LANGUAGE),
        title_language=title.language,
        incipit=re.sub("[^A-G]", "", work.first("incipit"))[:8],
        wording=0 if last.is_supplied else _wording(transcribed or own),
        is_doubtful=is_anthology or makers.is_doubtful,
    )


def pieces_of(work: Description) -> Iterator[tuple[str, Evidence]]:
    """The parts of an anthology that name their own composer, each with the words of its link."""
    for row in work.rows("has_part"):
        if (target := row.ref("target")) and not target.is_record and (creator := row.text("creator")):
            title = Row(text=_title_in(row, creator), link=target)
            piece = Description(work.level, {"preferred_title": [title], "contribution": [Row(agent=creator)]})
            yield target.label, evidence_of(piece)


def is_named_in(link: Row, title: str, composer: str) -> bool:
    """Whether a link in mere words is to the Work of that title and composer, once the two are known to be related."""
    words = _title_in(link, composer)
    ours, theirs = read_work_title(words, composer), read_work_title(title, composer)
    if ours.names and theirs.names and ours.names[0].words == theirs.names[0].words:
        return not ours.rest or ours.rest == theirs.rest
    shares_a_number = not {*ours.opus, *ours.thematic}.isdisjoint((*theirs.opus, *theirs.thematic))
    return shares_a_number or fold(words) == fold(title)


def _transcription(edition: Description) -> str:
    title = " : ".join(filter(None, [edition.first("main_title"), *edition.texts("subtitle")[:2]]))
    return _with_parts(title, edition)


def _voicing_of(edition: Description) -> str:
    """Choral music often has it as an edition statement."""
    return voicing_in(" ".join(edition.texts("edition_statement") + edition.texts("format_statement")))


def _own_part(words: str) -> tuple[str, ...]:
    """The end of a heading, without the "arr." that says how the piece is given."""
    return tuple(fold(words.partition(";")[0]).split())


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
    return [row for row in work.rows(key) if not row.is_derived and "applies_to" not in row]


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


def _medium(work: Description, scorings: Scorings, titles: list[WorkTitle]) -> frozenset[str]:
    if scorings:
        return frozenset().union(*(one.kinds for one in scorings if not one.is_partial))
    if work.rows("arrangement_of"):
        # The first title is that of the original.
        titles = titles[1:]
    if titles and titles[-1].is_arranged:
        titles = [titles[-1], *titles]
    return kinds_of(next((title.medium for title in titles if title.medium), frozenset()))


def _is_reduced(forms: tuple[str, ...], medium: frozenset[str]) -> bool:
    """A symphony for piano is an arrangement, whether it says so or not."""
    return bool(forms) and medium == {"keyboard"} and "orchestral" in all_forms()[forms[0]].traits


def _wording(title: str) -> int:
    words = fold(title[:200]).split()
    return crc32(" ".join(words[:12]).encode()) if len(words) >= 8 else 0
