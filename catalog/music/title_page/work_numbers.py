"""The numbers of the work, among all the other numbers on a title page."""

from collections.abc import Iterator

from catalog.music.catalogues import Catalogue, catalogues_by_letters
from catalog.music.numbers import WorkNumber, opus_at, opus_before, serial_at, thematic_at
from catalog.music.numerals import KERAIA, Numeral, numeral_at, numeral_before
from catalog.music.proposals import Kind, Proposal, Reason, propose
from catalog.music.tokenised_text import Phrase, TokenisedText

# Single letters that are read without knowing the composer. The others are too often pages, parts and shelf marks.
_WELL_KNOWN_LETTERS = {"k", "d", "z", "g", "h", "s", "l", "b", "j", "к", "κ"}
_UNMISTAKABLE_PAIRS = {"kv", "rv", "wq", "sz", "bw", "hw", "tw"}
_LARGEST_SERIAL = 999


def _propose(tokenised: TokenisedText, kind: Kind, number: WorkNumber, word: Phrase | None = None) -> Proposal:
    tokenised.take(number.start, number.stop)
    language = tokenised.likeliest(word.senses).language if word else ""
    return propose(tokenised, kind, number.text, number.start, number.stop, Reason.NUMBER, language)


def _counts_something(tokenised: TokenisedText, index: int) -> bool:
    """Whether the number before the word counts it: "3 acts", "2 violins"."""
    counted = tokenised.at(index, "performers")
    return not tokenised.parted(index) and (
        tokenised.starts(index, "units", "hands") or bool(counted and counted.senses[0].plural)
    )


def _one_of_several(tokenised: TokenisedText, stop: int) -> bool:
    """As in "op. 13 and 27"."""
    link = tokenised.at(stop, "and")
    numeral = link and numeral_at(tokenised, link.stop)
    return bool(
        numeral
        and numeral.written == "figures"
        and not tokenised.following(numeral.stop, "forms")
        and not _counts_something(tokenised, numeral.stop)
    )


def find_opus(tokenised: TokenisedText) -> Iterator[Proposal]:
    for word in tokenised.every("opus"):
        if tokenised.taken[word.start]:
            continue
        number = opus_at(tokenised, word.start)
        spelled_out = len(tokenised.words[word.start].folded) > 3
        if number and spelled_out and (_counts_something(tokenised, number.stop) or _is_year(number)):
            continue
        if number := number or opus_before(tokenised, word.start):
            if not _one_of_several(tokenised, number.stop):
                yield _propose(tokenised, Kind.OPUS, number, word)
            elif "," in number.text:  # "op. 9, nos. 1 and 2" is still op. 9
                yield _propose(tokenised, Kind.OPUS, number._replace(text=number.text.partition(",")[0]), word)
            else:
                tokenised.take(number.start, number.stop)


def _is_year(number: WorkNumber) -> bool:
    return len(number.text.split()[1].partition("-")[0]) == 4 and number.text[4].isdigit()


def find_thematic(tokenised: TokenisedText, own: tuple[Catalogue, ...]) -> Iterator[Proposal]:
    index_of_letters = catalogues_by_letters()
    musical = bool(own or tokenised.every("forms") or tokenised.every("performers") or tokenised.every("modes"))
    for index, word in enumerate(tokenised.words):
        if (
            tokenised.taken[index]
            or word.folded not in index_of_letters
            or not (number := thematic_at(tokenised, index, own))
        ):
            continue
        letters = word.folded + tokenised.word(index + 1).folded  # K.V.
        unmistakable = len(word.folded) > 2 or not _UNMISTAKABLE_PAIRS.isdisjoint((word.folded, letters))
        if unmistakable or _is_catalogue_letter(tokenised, number, own, musical):
            yield _propose(tokenised, Kind.THEMATIC, number)


def _is_catalogue_letter(
    tokenised: TokenisedText, number: WorkNumber, own: tuple[Catalogue, ...], musical: bool
) -> bool:
    word, previous = tokenised.words[number.start], tokenised.word(number.start - 1)
    if tokenised.before(number.start, "in_key") or _counts_something(tokenised, number.stop):
        return False
    if previous.text == "&" or (
        len(previous.text) == 1
        and previous.text.isupper()
        and word.gap in (".", ". ")
        and not tokenised.before(number.start - 1, "in_key")
    ):
        return False  # a publisher's initials
    if any(catalogue in own for catalogue in catalogues_by_letters()[word.folded]):
        return word.text[0].isupper() or word.folded == "k"
    digits = tokenised.word(number.start + 1).text
    if word.folded in ("k", "d") and tokenised.word(number.start + 1).gap.startswith("."):
        musical = True
    if word.folded == "k" and musical:
        return len(digits) <= 4
    return (
        musical
        and word.text[0].isupper()
        and (len(word.folded) == 2 or word.folded in _WELL_KNOWN_LETTERS)
        and len(digits) <= (4 if word.folded == "s" or not digits.isdigit() else 3)
    )


def find_part_numbers(tokenised: TokenisedText) -> Iterator[Proposal]:
    """ "Book 2", "Πρώτο τεύχος". Read so that their numbers are not taken for the work's."""
    for word in tokenised.every("volume"):
        if tokenised.taken[word.start]:
            continue
        after = numeral_at(tokenised, tokenised.skip(word.stop, "number")) if tokenised.joined(word.stop) else None
        before = numeral_before(tokenised, word.start) if tokenised.joined(word.start) else None
        if (
            after
            and after.value < 100
            and not tokenised.taken[after.start]
            and not _counts_something(tokenised, after.stop)
        ):
            start, stop = word.start, after.stop
        elif before and (before.ordinal or tokenised.words[word.start].gap == ". "):
            start, stop = before.start, word.stop
        else:
            continue
        tokenised.take(start, stop)
        language = tokenised.likeliest(word.senses).language
        text = " ".join(tokenised.source(start, stop).split())
        # Without its stroke, the Β΄ of "Τεύχος Β΄" is no number.
        if language == "el" and tokenised.text.startswith(tuple(KERAIA), end := tokenised.words[stop - 1].end):
            text += tokenised.text[end]
        yield propose(tokenised, Kind.PART_NUMBER, text, start, stop, language=language)


def find_serial(tokenised: TokenisedText) -> Iterator[Proposal]:
    for sign in tokenised.every("number"):
        number = None if tokenised.taken[sign.start] else serial_at(tokenised, sign.start)
        numeral = number and numeral_at(tokenised, sign.stop)
        if not number or not numeral or numeral.value > _LARGEST_SERIAL or tokenised.taken[sign.stop]:
            continue
        # "No. 10 Downing Street"
        if (
            tokenised.every("forms")
            or tokenised.parted(number.stop)
            or tokenised.taken[number.stop]
            or tokenised.starts(number.stop, "for", "in_key")
        ):
            proposal = _propose(tokenised, Kind.SERIAL, number, sign)
            if not _one_of_several(tokenised, number.stop):
                yield proposal
    for form in tokenised.every("forms"):
        if tokenised.taken[form.start] or all(sense.plural for sense in form.senses):
            continue
        if _is_a_movement(tokenised, form):
            continue
        if numeral := _ordinal_before(tokenised, form) or _number_after(tokenised, form):
            yield _propose(
                tokenised, Kind.SERIAL, WorkNumber(f"no. {numeral.value}", numeral.start, numeral.stop), form
            )


def _is_a_movement(tokenised: TokenisedText, form: Phrase) -> bool:
    """The "II. Andante" or "3. Menuetto" that follows the name of the whole work."""
    first = next(iter(tokenised.every("forms")))
    return form.value != first.value and tokenised.words[form.start].gap.startswith(".")


def _ordinal_before(tokenised: TokenisedText, form: Phrase) -> Numeral | None:
    """ "3rd string quartet", "5. Sinfonie"."""
    index = form.start
    for _ in range(2):
        if between := tokenised.before(index, "performers") or tokenised.before(index, "stock"):
            index = between.start
    numeral = numeral_before(tokenised, index)
    gap = tokenised.words[index].gap
    if (
        not numeral
        or numeral.value > _LARGEST_SERIAL
        or gap.strip(" \n.°]ʻ\"΄´'’")
        or tokenised.before(numeral.start, "for")
        or tokenised.before(numeral.start, "and")
    ):
        return None
    return (
        numeral
        if numeral.ordinal or (gap.startswith(".") and numeral.written != "word" and tokenised.parted(numeral.start))
        else None
    )


def _number_after(tokenised: TokenisedText, form: Phrase) -> Numeral | None:
    """ "Sonata XI", "Sinfonia prima", "Symphony 5"."""
    numeral = None if tokenised.parted(form.stop) or tokenised.taken[form.stop] else numeral_at(tokenised, form.stop)
    if (
        not numeral
        or numeral.value > 199
        or form.value == "Psalms"
        or (numeral.written == "word" and not numeral.ordinal)
    ):
        return None
    if tokenised.word(numeral.stop).gap in ("-", "/", "–") or (
        tokenised.starts(form.start, "everyday") and tokenised.starts(form.start, "dates")
    ):
        return None  # a range, or "March 4"
    closed = (
        tokenised.parted(numeral.stop)
        or tokenised.taken[numeral.stop]
        or tokenised.starts(numeral.stop, "for", "in_key", "attach", "with", "notes")
    )
    return numeral if closed else None
