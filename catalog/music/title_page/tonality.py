"""The key of the work, told from the articles, initials and transposing instruments that look like it."""

from collections.abc import Iterator
from dataclasses import replace

from catalog.music.keys import KeyName, key_name_at
from catalog.music.medium import TRANSPOSING
from catalog.music.numerals import numeral_at
from catalog.music.proposals import Kind, Proposal, Reason, propose
from catalog.music.tokenised_text import Phrase, TokenisedText

_AFTER_A_KEY = ("for", "with", "opus", "number", "roles", "and", "by", "excerpt")
_ENDS_OF_PHRASES = (*",;:.)(/=-–—\n",)


def find_keys(tokenised: TokenisedText) -> Iterator[Proposal]:
    musical = bool(tokenised.every("forms") or tokenised.every("performers") or any(tokenised.taken))
    first_form = next((form.start for form in tokenised.every("forms")), tokenised.size)
    lower_case = tokenised.text.islower()
    for note in tokenised.every("notes"):
        if tokenised.taken[note.start] or not (name := key_name_at(tokenised, note.start)):
            continue
        intro = tokenised.before(note.start, "in_key") if tokenised.joined(note.start) else None
        if name.key.assumed:
            # With no other sign of music, a capital letter is still a key in "Dismissal in D", but not in "In C".
            lettered = (
                note.start > 1
                and tokenised.words[note.start].text.istitle()
                and not tokenised.starts(note.start, "syllables")
            )
            announced = (
                (musical or lettered) and not _is_transposition(tokenised, intro)
                if intro
                else _is_set_off(tokenised, note, name, first_form)
            )
            accepted = announced and _is_closed(tokenised, name) and not _is_one_of_several(tokenised, name)
            if accepted and name.plain_note and _is_also_a_word(tokenised, note):
                accepted = _is_no_ordinary_word(tokenised, note)
        else:
            accepted = _is_spelled_key(tokenised, note, name, bool(intro) or first_form < note.start)
        if accepted and not tokenised.taken[name.stop - 1]:
            key = name.key
            if key.assumed and lower_case:
                key = replace(key, mode="major") if key.tonic[1:] != "♯" else key
            tokenised.take(intro.start if intro else note.start, name.stop)
            reason = Reason.NO_MODE if key.assumed else Reason.WORD
            yield propose(tokenised, Kind.KEY, key, note.start, name.stop, reason, name.language, key.assumed)


def _is_closed(tokenised: TokenisedText, name: KeyName) -> bool:
    """Whether the key ends its phrase, as "la" in "en la noche" does not."""
    stop = name.stop
    if tokenised.word(stop).gap == "." and not tokenised.taken[stop]:
        return False  # initials
    if tokenised.word(stop).gap in (" '", " ’"):
        return True  # a nickname opens
    if tokenised.parted(stop) or tokenised.taken[stop] or tokenised.starts(stop, *_AFTER_A_KEY):
        return tokenised.word(stop).gap not in ("'", "’")
    # "In D a 4 voci", "in C 2 violins"
    following = tokenised.skip(stop, "attach")
    return tokenised.word(following).number is not None or (
        following > stop and tokenised.starts(following, "performers", "cardinals")
    )


def _is_also_a_word(tokenised: TokenisedText, note: Phrase) -> bool:
    is_small = tokenised.words[note.start].text.islower()
    return tokenised.starts(note.start, "syllables") or (is_small and tokenised.starts(note.start, "articles"))


def _is_no_ordinary_word(tokenised: TokenisedText, note: Phrase) -> bool:
    """ "La", "mi", "sol" and "a" are keys only where no noun can follow, as one does in "en la ópera"."""
    stop = note.stop
    gap = tokenised.word(stop).gap.strip(" []")
    if stop == tokenised.size or gap.startswith(_ENDS_OF_PHRASES):
        return not tokenised.text[tokenised.words[note.start].end :].lstrip().startswith(("..", "…"))
    if gap:
        return not tokenised.starts(note.start, "articles")  # a title in quotation marks
    if tokenised.starts(stop, "opus", "number") or tokenised.word(stop).folded == "a":
        return tokenised.taken[stop] or bool(numeral_at(tokenised, tokenised.skip(stop, "opus", "number", "attach")))
    if tokenised.starts(stop, "for", "with"):
        return True
    if tokenised.starts(note.start, "articles"):
        is_catalogue = tokenised.taken[stop] and tokenised.word(stop + 1).number is not None
        return is_catalogue or tokenised.word(stop).folded in ("par", "por")
    return not tokenised.starts(stop, "and")


def _is_one_of_several(tokenised: TokenisedText, name: KeyName) -> bool:
    """ "In C and G" gives the keys of two pieces, or the pitches of two instruments."""
    following = tokenised.skip(name.stop, "and", "or")
    if following == name.stop and tokenised.word(following).gap.strip() not in (",", "/"):
        return False
    other = key_name_at(tokenised, following, in_field=True)
    if not other or tokenised.taken[following] or not tokenised.words[following].text[0].isupper():
        return False
    if other.plain_note and tokenised.word(other.stop).gap.startswith("."):
        return False  # an initial
    return not other.plain_note or _is_closed(tokenised, other) or tokenised.starts(other.stop, "performers")


def _is_set_off(tokenised: TokenisedText, note: Phrase, name: KeyName, first_form: int) -> bool:
    """ "Concerto (no. 2, A flat)" needs no "in". The brackets of "clarinet (B flat)" hold no key."""
    if name.plain_note or first_form > note.start or not tokenised.words[note.start].text[0].isupper():
        return False
    if any(tokenised.before(note.start, kind) for kind in ("performers", "for", "with", "and", "or")):
        return False
    return not tokenised.following(name.stop, "performers")


def _is_transposition(tokenised: TokenisedText, intro: Phrase) -> bool:
    """In "for clarinet in A" and "horn (in F)" the note belongs to the instrument."""
    apart = tokenised.parted(intro.start) and tokenised.words[intro.start].gap != " ("
    instrument = None if apart else tokenised.before(intro.start, "performers")
    if instrument:
        return instrument.value.endswith(TRANSPOSING)
    # An instrument that we do not know may well be one of those: "for bugle in B♭".
    unknown = intro.start - 1
    return not (apart or tokenised.is_known(unknown) or tokenised.taken[unknown]) and tokenised.starts(
        unknown - 1, "for"
    )


def _is_spelled_key(tokenised: TokenisedText, note: Phrase, name: KeyName, introduced: bool) -> bool:
    """Tells the key from "a major work" and "la mayor parte"."""
    mode = tokenised.before(name.stop, "modes")
    if not mode or not (introduced or note.languages & mode.languages):
        return False
    # In Spanish and Portuguese, "la menor", "mi mayor" and "do maior" also mean the youngest, my greatest and so on.
    is_everyday = name.language in ("es", "pt") and tokenised.words[note.start].folded in ("la", "mi", "do")
    if is_everyday and mode.start == note.stop and tokenised.before(note.start, "attach"):
        return False
    if (
        mode.start > note.stop
        or name.language == "de"
        or _is_closed(tokenised, name)
        or tokenised.starts(name.stop, "forms", "performers")
    ):
        return True
    word = tokenised.words[note.start]
    if is_everyday and not tokenised.before(note.start, "in_key"):
        return False
    if is_everyday or tokenised.starts(note.start, "articles", "and"):
        return introduced and word.text[0].isupper() and not tokenised.word(mode.start).text.istitle()
    return introduced or not tokenised.starts(note.start, "syllables")
