"""People whose part the page states: "Edited by", "Μουσική", "par"."""

from dataclasses import dataclass

from catalog.music.forms import all_forms
from catalog.music.page.lines import LineKind
from catalog.music.page.page import Line, Page
from catalog.music.page.people import Evidence, Person, is_given_name, person_at, with_surname
from catalog.music.tokenised_text import Phrase

# A bare "by", whose meaning depends on who else is named.
UNSTATED = ""
_REDUCTIONS = ("vocal score", "piano score")
# These also mean "of", as in "le Comte de Waldstein".
_ALSO_OF = ("de", "d", "di", "da", "del", "dal", "dell", "v", "του", "τησ")
_MOST_LINES_BEFORE = 3


@dataclass(frozen=True)
class Credit:
    people: tuple[Person, ...]
    roles: tuple[str, ...]
    # From the first word for a role to the last name.
    words: range
    line: Line


def find_credits(page: Page) -> list[Credit]:
    credits: list[Credit] = []
    for line in page.lines:
        if _is_small_print(page, line):
            continue
        if line.kind in (None, LineKind.CREDIT, LineKind.EDITION) or (
            line.kind == LineKind.DEDICATION and not line.is_labelled
        ):
            for marker in page.phrases(line.words, "by", "roles"):
                done = credits[-1].words.stop if credits else 0
                if marker.start >= done and (credit := _credit_after(page, line, marker, done)):
                    credits.append(credit)
    for credit in credits:
        _settle_lines(page, credit)
    return credits


def _is_small_print(page: Page, line: Line) -> bool:
    """A long line among those that were set aside names the people of other publications."""
    above = page.neighbour(line, -1)
    return not line.is_labelled and len(line.words) > 12 and bool(above and above.kind == LineKind.OTHER)


def dedicatee_in(page: Page, line: Line) -> Person | None:
    """Only one who is named right after the word for it."""
    tokenised = page.tokenised
    for role in page.phrases(line.words, "roles"):
        if role.value == "dedicatee":
            start = tokenised.skip(role.stop, "honorifics", "articles", "rank", "particles")
            person = person_at(page, start, line.words.stop)
            if person and len(person.spelling) > 3:
                return person
    return None


def _credit_after(page: Page, line: Line, marker: Phrase, done: int) -> Credit | None:
    tokenised = page.tokenised
    is_by = tokenised.starts(marker.start, "by")
    if not is_by and (tokenised.starts(marker.stop, "by") or marker.value in ("dedicatee", "publisher")):
        return None
    start = marker.stop if is_by else _past_other_words(page, line, marker)
    named_line = line if start < line.words.stop else page.neighbour(line, 1)
    if not named_line or (named_line != line and named_line.kind not in (None, LineKind.CREDIT)):
        return None
    people = _people(page, max(start, named_line.words.start), named_line, marker)
    if not people:
        return None
    role_words = _role_words(page, line, marker, done)
    roles = tuple(dict.fromkeys("arranger" if word.value in _REDUCTIONS else word.value for word in role_words))
    opens = marker.start == line.words.start
    if line.kind == LineKind.DEDICATION:
        is_of = tokenised.words[marker.start].folded in _ALSO_OF or bool(tokenised.before(marker.start, "rank"))
        if (
            not is_by
            or (is_of and not people[0].composer)
            or tokenised.words[marker.start - 1].folded == "commissioned"
        ):
            return None
    if not _is_credible(page, line, marker, people, role_words, opens):
        return None
    last = people[-1]
    if last.stop < named_line.words.stop and not tokenised.parted(last.stop) and last.evidence < Evidence.GIVEN_NAME:
        return None
    first = min([marker.start, *(word.start for word in role_words)])
    return Credit(tuple(people), roles or (UNSTATED,), range(first, people[-1].stop), line)


def _is_credible(
    page: Page, line: Line, marker: Phrase, people: list[Person], role_words: list[Phrase], opens: bool
) -> bool:
    """ "Le nozze di Figaro", "Music Box" and "Stand by Me" name nobody."""
    tokenised, person = page.tokenised, people[0]
    is_name = person.evidence >= Evidence.GIVEN_NAME
    if line.is_labelled:
        return True
    if not tokenised.starts(marker.start, "by"):
        has_colon = ":" in tokenised.words[person.words.start].gap
        stands_first = tokenised.parted(role_words[0].start) if role_words else False
        is_below = person.words.start >= line.words.stop
        if is_below and not has_colon and marker.value == "composer":
            return False
        is_abbreviated = tokenised.word(marker.stop).gap.startswith(".")
        return bool(role_words) and (has_colon or (stands_first and (is_name or is_abbreviated)))
    is_of = tokenised.words[marker.start].folded in _ALSO_OF
    if role_words:
        return is_name or not is_of or len(person.words) > 1
    # In "Variations on a theme by Haydn", Haydn is not the composer.
    before = range(line.words.start, marker.start)
    above = page.neighbour(line, -1)
    if opens and above and tokenised.before(above.words.stop, "theme"):
        return False
    if page.first(before, "source", "theme") and not tokenised.parted(marker.start):
        return False
    if opens and not is_of:
        return is_name or len(person.words) > 1 or len(line.words) == 1
    # The "van" or "de" of a name that has a line to itself.
    whole = person_at(page, line.words.start, line.words.stop)
    return is_name and not (whole and whole.words.stop > marker.stop and whole.evidence >= Evidence.GIVEN_NAME)


def _past_other_words(page: Page, line: Line, role: Phrase) -> int:
    """ "Переложение для гитары А. Иванова" has no word for "by"."""
    if role.start == line.words.start and role.value != "composer" and not page.first(line.words, "by", "forms"):
        for index in range(role.stop, min(role.stop + 6, line.words.stop)):
            person = person_at(page, index, line.words.stop)
            if page.tokenised.starts(index, "roles"):
                break
            if person and person.evidence >= Evidence.GIVEN_NAME:
                return index
    return role.stop


def _people(page: Page, start: int, line: Line, marker: Phrase) -> list[Person]:
    tokenised, people = page.tokenised, list[Person]()
    is_genitive = tokenised.starts(marker.start, "genitive") and ":" not in tokenised.word(start).gap
    while len(people) < 6:
        past_title = tokenised.skip(start, "honorifics")
        person = person_at(page, past_title, line.words.stop, is_genitive=is_genitive)
        if not person or (people and person.evidence == Evidence.CAPITALS and not tokenised.before(start, "and")):
            break
        if people and len(people[-1].words) == 1 and len(person.words) > 1 and is_given_name(people[-1].spelling):
            people[-1] = with_surname(page, people[-1], person)
        people.append(person)
        start = tokenised.skip(person.stop, "and")
        if start == person.stop and tokenised.word(start).gap.strip() not in (",", "/", "·"):
            break
        if start >= line.words.stop or tokenised.on_new_line(person.stop):
            below = page.neighbour(line, 1)
            if start == person.stop or not below or below.kind:
                break
            line = below
    return people


def _role_words(page: Page, line: Line, marker: Phrase, done: int) -> list[Phrase]:
    """Those since the last name, on this line and on the lines above that lead on to it."""
    start = line.words.start
    above: Line | None = line
    for _step in range(_MOST_LINES_BEFORE):
        if above and (above := page.neighbour(above, -1)) and _leads_on(page, above, start):
            start = above.words.start
        else:
            break
    found: list[Phrase] = []
    for word in page.phrases(range(max(start, done), marker.stop), "roles", "formats"):
        is_inside = found and word.start < found[-1].stop
        is_role = page.tokenised.at(word.start, "roles") == word or word.value in _REDUCTIONS
        # A vocal score "with words" credits nobody with them.
        if found and found[-1].value in _REDUCTIONS and page.tokenised.before(word.start, "with"):
            continue
        if is_role and not is_inside and word.value not in ("dedicatee", "publisher"):
            found.append(word)
    # In "Music for the Royal Fireworks by Handel" and "Urtext of the New Edition by", the word is no role.
    vague = ("music", "musik", "musique", "musica", "edition", "ausgabe", "edizione", "book", "satz", "deutsch")
    telling = []
    for word in found:
        is_joined = page.tokenised.starts(word.stop, "by", "and") or word == marker or page.tokenised.parted(word.stop)
        is_vague = page.tokenised.words[word.start].folded in vague
        if not is_vague or (
            is_joined
            and (
                page.tokenised.parted(word.start)
                or page.tokenised.before(word.start, "and")
                or word.start == line.words.start + 1
            )
        ):
            telling.append(word)
    return telling


def _leads_on(page: Page, line: Line, following: int) -> bool:
    tokenised = page.tokenised
    if line.kind not in (None, LineKind.CREDIT, LineKind.EDITION) or not line.words:
        return False
    if any(tokenised.before(line.words.stop, kind) for kind in ("by", "and")):
        return True
    opens_with_role = tokenised.starts(line.words.start, "roles") and not tokenised.starts(line.words.start, "forms")
    is_only_roles = not page.uncovered(line.words, "roles", "and")
    return (opens_with_role and tokenised.starts(following, "by", "and", "for")) or is_only_roles


def _settle_lines(page: Page, credit: Credit) -> None:
    """A line that begins with other words, as in "Sonata by Mozart", stays open without the credit."""
    page.hidden += [range(person.words.start, person.stop) for person in credit.people]
    for line in page.of_kind(None):
        if line.words.stop <= credit.words.start or line.words.start >= credit.words.stop:
            continue
        before = range(line.words.start, max(credit.words.start, line.words.start))
        # "Fünf Gedichte von Mathilde Wesendonck" is a title too.
        if before and page.tokenised.starts(before.start, "cardinals") and credit.roles == ("lyricist",):
            line.words = range(line.words.start, credit.words.start + 1)
            continue
        if credit.roles == (UNSTATED,) or page.first(before, "forms", "performers"):
            is_credit = not before
        else:
            is_credit = len(before) <= 4 and (bool(page.neighbour(line, -1)) or not before)
        if is_credit:
            line.kind = LineKind.CREDIT
        else:
            if credit.roles == (UNSTATED,):
                page.hidden.append(credit.words)
            line.words = before


def describes_a_stage_work(page: Page, words: range) -> bool:
    stage = ("Operas", "Operettas", "Zarzuelas", "Oratorios")
    for form in page.phrases(words, "forms"):
        is_opus = page.tokenised.word(form.stop).number is not None and not page.tokenised.parted(form.stop)
        if all_forms()[form.value].name in stage and not is_opus:
            return True
    return bool(page.first(words, "units")) and len(words) > 3 and not page.first(words, "forms", "performers")
