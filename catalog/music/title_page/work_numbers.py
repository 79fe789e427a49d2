"""The numbers of the work, among all the other numbers on a title page."""

from collections.abc import Iterator

from catalog.music.catalogues import Catalogue, catalogues_by_letters
from catalog.music.numbers import WorkNumber, opus_at, opus_before, serial_at, thematic_at
from catalog.music.numerals import KERAIA, Numeral, numeral_at, numeral_before
from catalog.music.passage import Passage, Phrase
from catalog.music.proposals import Kind, Proposal, Reason, propose

# Single letters that are read without knowing the composer. The others are too often pages, parts and shelf marks.
_WELL_KNOWN_LETTERS = {"k", "d", "z", "g", "h", "s", "l", "b", "j", "к", "κ"}
_UNMISTAKABLE_PAIRS = {"kv", "rv", "wq", "sz", "bw", "hw", "tw"}
_LARGEST_SERIAL = 999


def _propose(passage: Passage, kind: Kind, number: WorkNumber, word: Phrase | None = None) -> Proposal:
    passage.take(number.start, number.stop)
    language = passage.likeliest(word.senses).language if word else ""
    return propose(passage, kind, number.text, number.start, number.stop, Reason.NUMBER, language)


def _counts_something(passage: Passage, index: int) -> bool:
    """Whether the number before the word counts it: "3 acts", "2 violins"."""
    counted = passage.at(index, "performers")
    return not passage.parted(index) and (
        passage.starts(index, "units", "hands") or bool(counted and counted.senses[0].plural)
    )


def _one_of_several(passage: Passage, stop: int) -> bool:
    """As in "op. 13 and 27"."""
    link = passage.at(stop, "and")
    numeral = link and numeral_at(passage, link.stop)
    return bool(
        numeral
        and numeral.written == "figures"
        and not passage.following(numeral.stop, "forms")
        and not _counts_something(passage, numeral.stop)
    )


def find_opus(passage: Passage) -> Iterator[Proposal]:
    for word in passage.every("opus"):
        if passage.taken[word.start]:
            continue
        number = opus_at(passage, word.start)
        spelled_out = len(passage.words[word.start].folded) > 3
        if number and spelled_out and (_counts_something(passage, number.stop) or _is_year(number)):
            continue
        if number := number or opus_before(passage, word.start):
            if not _one_of_several(passage, number.stop):
                yield _propose(passage, Kind.OPUS, number, word)
            elif "," in number.text:  # "op. 9, nos. 1 and 2" is still op. 9
                yield _propose(passage, Kind.OPUS, number._replace(text=number.text.partition(",")[0]), word)
            else:
                passage.take(number.start, number.stop)


def _is_year(number: WorkNumber) -> bool:
    return len(number.text.split()[1].partition("-")[0]) == 4 and number.text[4].isdigit()


def find_thematic(passage: Passage, own: tuple[Catalogue, ...]) -> Iterator[Proposal]:
    index_of_letters = catalogues_by_letters()
    musical = bool(own or passage.every("forms") or passage.every("performers") or passage.every("modes"))
    for index, word in enumerate(passage.words):
        if (
            passage.taken[index]
            or word.folded not in index_of_letters
            or not (number := thematic_at(passage, index, own))
        ):
            continue
        letters = word.folded + passage.word(index + 1).folded  # K.V.
        unmistakable = len(word.folded) > 2 or not _UNMISTAKABLE_PAIRS.isdisjoint((word.folded, letters))
        if unmistakable or _is_catalogue_letter(passage, number, own, musical):
            yield _propose(passage, Kind.THEMATIC, number)


def _is_catalogue_letter(passage: Passage, number: WorkNumber, own: tuple[Catalogue, ...], musical: bool) -> bool:
    word, previous = passage.words[number.start], passage.word(number.start - 1)
    if passage.before(number.start, "in_key") or _counts_something(passage, number.stop):
        return False
    if previous.text == "&" or (
        len(previous.text) == 1
        and previous.text.isupper()
        and word.gap in (".", ". ")
        and not passage.before(number.start - 1, "in_key")
    ):
        return False  # a publisher's initials
    if any(catalogue in own for catalogue in catalogues_by_letters()[word.folded]):
        return word.text[0].isupper() or word.folded == "k"
    digits = passage.word(number.start + 1).text
    if word.folded in ("k", "d") and passage.word(number.start + 1).gap.startswith("."):
        musical = True
    if word.folded == "k" and musical:
        return len(digits) <= 4
    return (
        musical
        and word.text[0].isupper()
        and (len(word.folded) == 2 or word.folded in _WELL_KNOWN_LETTERS)
        and len(digits) <= (4 if word.folded == "s" or not digits.isdigit() else 3)
    )


def find_part_numbers(passage: Passage) -> Iterator[Proposal]:
    """ "Book 2", "Πρώτο τεύχος". Read so that their numbers are not taken for the work's."""
    for word in passage.every("volume"):
        if passage.taken[word.start]:
            continue
        after = numeral_at(passage, passage.skip(word.stop, "number")) if passage.joined(word.stop) else None
        before = numeral_before(passage, word.start) if passage.joined(word.start) else None
        if (
            after
            and after.value < 100
            and not passage.taken[after.start]
            and not _counts_something(passage, after.stop)
        ):
            start, stop = word.start, after.stop
        elif before and (before.ordinal or passage.words[word.start].gap == ". "):
            start, stop = before.start, word.stop
        else:
            continue
        passage.take(start, stop)
        language = passage.likeliest(word.senses).language
        text = " ".join(passage.source(start, stop).split())
        # Without its stroke, the Β΄ of "Τεύχος Β΄" is no number.
        if language == "el" and passage.text.startswith(tuple(KERAIA), end := passage.words[stop - 1].end):
            text += passage.text[end]
        yield propose(passage, Kind.PART_NUMBER, text, start, stop, language=language)


def find_serial(passage: Passage) -> Iterator[Proposal]:
    for sign in passage.every("number"):
        number = None if passage.taken[sign.start] else serial_at(passage, sign.start)
        numeral = number and numeral_at(passage, sign.stop)
        if not number or not numeral or numeral.value > _LARGEST_SERIAL or passage.taken[sign.stop]:
            continue
        # "No. 10 Downing Street"
        if (
            passage.every("forms")
            or passage.parted(number.stop)
            or passage.taken[number.stop]
            or passage.starts(number.stop, "for", "in_key")
        ):
            proposal = _propose(passage, Kind.SERIAL, number, sign)
            if not _one_of_several(passage, number.stop):
                yield proposal
    for form in passage.every("forms"):
        if passage.taken[form.start] or all(sense.plural for sense in form.senses):
            continue
        if _is_a_movement(passage, form):
            continue
        if numeral := _ordinal_before(passage, form) or _number_after(passage, form):
            yield _propose(passage, Kind.SERIAL, WorkNumber(f"no. {numeral.value}", numeral.start, numeral.stop), form)


def _is_a_movement(passage: Passage, form: Phrase) -> bool:
    """The "II. Andante" or "3. Menuetto" that follows the name of the whole work."""
    first = next(iter(passage.every("forms")))
    return form.value != first.value and passage.words[form.start].gap.startswith(".")


def _ordinal_before(passage: Passage, form: Phrase) -> Numeral | None:
    """ "3rd string quartet", "5. Sinfonie"."""
    index = form.start
    for _ in range(2):
        if between := passage.before(index, "performers") or passage.before(index, "stock"):
            index = between.start
    numeral = numeral_before(passage, index)
    gap = passage.words[index].gap
    if (
        not numeral
        or numeral.value > _LARGEST_SERIAL
        or gap.strip(" \n.°]ʻ\"΄´'’")
        or passage.before(numeral.start, "for")
        or passage.before(numeral.start, "and")
    ):
        return None
    return (
        numeral
        if numeral.ordinal or (gap.startswith(".") and numeral.written != "word" and passage.parted(numeral.start))
        else None
    )


def _number_after(passage: Passage, form: Phrase) -> Numeral | None:
    """ "Sonata XI", "Sinfonia prima", "Symphony 5"."""
    numeral = None if passage.parted(form.stop) or passage.taken[form.stop] else numeral_at(passage, form.stop)
    if (
        not numeral
        or numeral.value > 199
        or form.value == "Psalms"
        or (numeral.written == "word" and not numeral.ordinal)
    ):
        return None
    if passage.word(numeral.stop).gap in ("-", "/", "–") or (
        passage.starts(form.start, "everyday") and passage.starts(form.start, "dates")
    ):
        return None  # a range, or "March 4"
    closed = (
        passage.parted(numeral.stop)
        or passage.taken[numeral.stop]
        or passage.starts(numeral.stop, "for", "in_key", "attach", "with", "notes")
    )
    return numeral if closed else None
