"""The key of the work, told from the articles, initials and transposing instruments that look like it."""

from collections.abc import Iterator
from dataclasses import replace

from catalog.music.keys import KeyName, key_name_at
from catalog.music.medium import TRANSPOSING
from catalog.music.numerals import numeral_at
from catalog.music.passage import Passage, Phrase
from catalog.music.proposals import Kind, Proposal, Reason, propose

_AFTER_A_KEY = ("for", "with", "opus", "number", "roles", "and", "by", "excerpt")
_ENDS_OF_PHRASES = (*",;:.)(/=-–—\n",)


def find_keys(passage: Passage) -> Iterator[Proposal]:
    musical = bool(passage.every("forms") or passage.every("performers") or any(passage.taken))
    first_form = next((form.start for form in passage.every("forms")), passage.size)
    lower_case = passage.text.islower()
    for note in passage.every("notes"):
        if passage.taken[note.start] or not (name := key_name_at(passage, note.start)):
            continue
        intro = passage.before(note.start, "in_key") if passage.joined(note.start) else None
        if name.key.assumed:
            # With no other sign of music, a capital letter is still a key in "Dismissal in D", but not in "In C".
            lettered = (
                note.start > 1
                and passage.words[note.start].text.istitle()
                and not passage.starts(note.start, "syllables")
            )
            announced = (
                (musical or lettered) and not _is_transposition(passage, intro)
                if intro
                else _is_set_off(passage, note, name, first_form)
            )
            accepted = announced and _is_closed(passage, name) and not _is_one_of_several(passage, name)
            if accepted and name.plain_note and _is_also_a_word(passage, note):
                accepted = _is_no_ordinary_word(passage, note)
        else:
            accepted = _is_spelled_key(passage, note, name, bool(intro) or first_form < note.start)
        if accepted and not passage.taken[name.stop - 1]:
            key = name.key
            if key.assumed and lower_case:
                key = replace(key, mode="major") if key.tonic[1:] != "♯" else key
            passage.take(intro.start if intro else note.start, name.stop)
            reason = Reason.NO_MODE if key.assumed else Reason.WORD
            yield propose(passage, Kind.KEY, key, note.start, name.stop, reason, name.language, key.assumed)


def _is_closed(passage: Passage, name: KeyName) -> bool:
    """Whether the key ends its phrase, as "la" in "en la noche" does not."""
    stop = name.stop
    if passage.word(stop).gap == "." and not passage.taken[stop]:
        return False  # initials
    if passage.word(stop).gap in (" '", " ’"):
        return True  # a nickname opens
    if passage.parted(stop) or passage.taken[stop] or passage.starts(stop, *_AFTER_A_KEY):
        return passage.word(stop).gap not in ("'", "’")
    # "In D a 4 voci", "in C 2 violins"
    following = passage.skip(stop, "attach")
    return passage.word(following).number is not None or (
        following > stop and passage.starts(following, "performers", "cardinals")
    )


def _is_also_a_word(passage: Passage, note: Phrase) -> bool:
    is_small = passage.words[note.start].text.islower()
    return passage.starts(note.start, "syllables") or (is_small and passage.starts(note.start, "articles"))


def _is_no_ordinary_word(passage: Passage, note: Phrase) -> bool:
    """ "La", "mi", "sol" and "a" are keys only where no noun can follow, as one does in "en la ópera"."""
    stop = note.stop
    gap = passage.word(stop).gap.strip(" []")
    if stop == passage.size or gap.startswith(_ENDS_OF_PHRASES):
        return not passage.text[passage.words[note.start].end :].lstrip().startswith(("..", "…"))
    if gap:
        return not passage.starts(note.start, "articles")  # a title in quotation marks
    if passage.starts(stop, "opus", "number") or passage.word(stop).folded == "a":
        return passage.taken[stop] or bool(numeral_at(passage, passage.skip(stop, "opus", "number", "attach")))
    if passage.starts(stop, "for", "with"):
        return True
    if passage.starts(note.start, "articles"):
        is_catalogue = passage.taken[stop] and passage.word(stop + 1).number is not None
        return is_catalogue or passage.word(stop).folded in ("par", "por")
    return not passage.starts(stop, "and")


def _is_one_of_several(passage: Passage, name: KeyName) -> bool:
    """ "In C and G" gives the keys of two pieces, or the pitches of two instruments."""
    following = passage.skip(name.stop, "and", "or")
    if following == name.stop and passage.word(following).gap.strip() not in (",", "/"):
        return False
    other = key_name_at(passage, following, in_field=True)
    if not other or passage.taken[following] or not passage.words[following].text[0].isupper():
        return False
    if other.plain_note and passage.word(other.stop).gap.startswith("."):
        return False  # an initial
    return not other.plain_note or _is_closed(passage, other) or passage.starts(other.stop, "performers")


def _is_set_off(passage: Passage, note: Phrase, name: KeyName, first_form: int) -> bool:
    """ "Concerto (no. 2, A flat)" needs no "in". The brackets of "clarinet (B flat)" hold no key."""
    if name.plain_note or first_form > note.start or not passage.words[note.start].text[0].isupper():
        return False
    if any(passage.before(note.start, kind) for kind in ("performers", "for", "with", "and", "or")):
        return False
    return not passage.following(name.stop, "performers")


def _is_transposition(passage: Passage, intro: Phrase) -> bool:
    """In "for clarinet in A" and "horn (in F)" the note belongs to the instrument."""
    apart = passage.parted(intro.start) and passage.words[intro.start].gap != " ("
    instrument = None if apart else passage.before(intro.start, "performers")
    if instrument:
        return instrument.value.endswith(TRANSPOSING)
    # An instrument that we do not know may well be one of those: "for bugle in B♭".
    unknown = intro.start - 1
    return not (apart or passage.is_known(unknown) or passage.taken[unknown]) and passage.starts(unknown - 1, "for")


def _is_spelled_key(passage: Passage, note: Phrase, name: KeyName, introduced: bool) -> bool:
    """Tells the key from "a major work" and "la mayor parte"."""
    mode = passage.before(name.stop, "modes")
    if not mode or not (introduced or note.languages & mode.languages):
        return False
    # In Spanish and Portuguese, "la menor", "mi mayor" and "do maior" also mean the youngest, my greatest and so on.
    is_everyday = name.language in ("es", "pt") and passage.words[note.start].folded in ("la", "mi", "do")
    if is_everyday and mode.start == note.stop and passage.before(note.start, "attach"):
        return False
    if (
        mode.start > note.stop
        or name.language == "de"
        or _is_closed(passage, name)
        or passage.starts(name.stop, "forms", "performers")
    ):
        return True
    word = passage.words[note.start]
    if is_everyday and not passage.before(note.start, "in_key"):
        return False
    if is_everyday or passage.starts(note.start, "articles", "and"):
        return introduced and word.text[0].isupper() and not passage.word(mode.start).text.istitle()
    return introduced or not passage.starts(note.start, "syllables")
