"""Whether two records are of one Work, of one family, or of neither."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from rapidfuzz.distance import Indel, Levenshtein

from catalog.matching.doubts import differ, leaves_no_doubt
from catalog.matching.evidence import VAGUE_FORMS, Evidence
from catalog.matching.media import Fit, fit_of, voicings_differ
from catalog.matching.models import Reason
from catalog.matching.verdicts import Relationship, Verdict
from catalog.music.keys import Key
from catalog.music.names import Likeness, compare_names
from catalog.music.work_titles import PIECES, PSALM, WorkName

Numbers = frozenset[tuple[str, str]]
# What two have in common, and whether it leaves no doubt.
Ground = tuple[Reason, str, bool]

_NEAR = 0.87

_likeness = lru_cache(maxsize=10_000)(compare_names)


def compare(ours: Evidence, theirs: Evidence) -> Verdict | None:
    """None if nothing ties them, or if something forbids it."""
    if ours.material != theirs.material or conflicts(ours, theirs):
        return None
    if (ground := next(_grounds(ours, theirs), None)) is None:
        return None
    reason, detail, sure = ground
    if reason != Reason.IDENTIFIER:
        if not (ours.composer and theirs.composer):
            return _anonymous(ours, theirs, ground)
        sure = sure and not (ours.is_doubtful or theirs.is_doubtful) and _composers(ours, theirs) == Likeness.SAME
    relationship = Relationship.TRANSLATION if reason == Reason.TRANSLATION else bond_between(ours, theirs)
    if relationship == Relationship.SAME:
        sure = sure and leaves_no_doubt(ours, theirs, reason)
    return Verdict(relationship, sure, reason, detail)


def conflicts(ours: Evidence, theirs: Evidence) -> bool:
    """A conflict in number, key or composer."""
    return (
        numbers_conflict(ours.numbers, theirs.numbers)
        or keys_conflict(own_key(ours), own_key(theirs))
        or bool(ours.composer and theirs.composer and _composers(ours, theirs) == Likeness.DIFFERENT)
    )


def has_parted_from(record: Evidence, work: Evidence) -> bool:
    """Whether a corrected record now describes other music than the Work that it shares, or another version."""
    if conflicts(record, work) or _media_differ(record, work) or _words_differ(record, work):
        return True
    names_another = not (record.arrangers <= work.arrangers and record.translators <= work.translators)
    return names_another or voicings_differ(record.any_scorings, work.any_scorings)


def numbers_conflict(ours: Numbers, theirs: Numbers) -> bool:
    if not ours or not theirs or ours == theirs:
        return False
    agreeing = {kind for kind, _number in ours & theirs}
    return bool({kind for kind, _number in ours} & {kind for kind, _number in theirs} - agreeing)


def keys_conflict(ours: Key | None, theirs: Key | None) -> bool:
    if ours is None or theirs is None:
        return False
    return ours.tonic != theirs.tonic or (ours.mode != theirs.mode and not (ours.assumed or theirs.assumed))


def own_key(evidence: Evidence) -> Key | None:
    """An arrangement may be transposed, so its key speaks against nothing."""
    return None if evidence.is_arranged else evidence.key


def bond_between(ours: Evidence, theirs: Evidence) -> Relationship:
    """How two members of one family stand to each other."""
    if ours.book != theirs.book and (ours.book and theirs.book):
        return Relationship.SET
    if is_piece_of(ours, theirs) or is_piece_of(theirs, ours):
        return Relationship.EXCERPT
    if ours.is_excerpt and (differ(ours.part, theirs.part) or differ(ours.forms[:1], theirs.forms[:1])):
        return Relationship.EXCERPT
    if ours.is_arranged != theirs.is_arranged:
        return Relationship.ARRANGEMENT
    if _media_differ(ours, theirs) or differ(ours.arrangers, theirs.arrangers) or keys_conflict(ours.key, theirs.key):
        return Relationship.ARRANGEMENT
    if voicings_differ(ours.any_scorings, theirs.any_scorings):
        return Relationship.ARRANGEMENT
    if _words_differ(ours, theirs):
        return Relationship.TRANSLATION
    return Relationship.SAME


def is_piece_of(ours: Evidence, theirs: Evidence) -> bool:
    if theirs.is_excerpt:
        return False
    return ours.is_excerpt or (theirs.is_large and bool(ours.forms) and not ours.is_large)


def _words_differ(ours: Evidence, theirs: Evidence) -> bool:
    if ours.is_instrumental or theirs.is_instrumental:
        return False
    if differ(ours.translators, theirs.translators):
        return True
    if ours.is_uniform and theirs.is_uniform and ours.heading_languages != theirs.heading_languages:
        return True
    in_two_languages = bool(ours.languages and theirs.languages) and ours.languages.isdisjoint(theirs.languages)
    return in_two_languages and (ours.has_words or theirs.has_words)


def _media_differ(ours: Evidence, theirs: Evidence) -> bool:
    if ours.scorings and theirs.scorings:
        return fit_of(ours.scorings, theirs.scorings) == Fit.DIFFERENT
    return not (ours.medium <= theirs.medium or theirs.medium <= ours.medium)


def _composers(ours: Evidence, theirs: Evidence) -> Likeness:
    return Likeness.SAME if ours.composer == theirs.composer else _likeness(ours.composer, theirs.composer)


def _grounds(ours: Evidence, theirs: Evidence) -> Iterator[Ground]:
    """Strongest first."""
    if ours.identifier and ours.identifier == theirs.identifier:
        yield Reason.IDENTIFIER, ours.identifier, True
    named = _by_name(ours, theirs)
    shared = dict(sorted(ours.numbers & theirs.numbers))
    for kind, number in shared.items():
        if kind != "no." and " " not in kind and (strength := _by_number(ours, theirs, kind, named)) is not None:
            within = shared.get(f"{kind} {number}")
            detail = f"{kind} {number}, no. {within}" if within else f"{kind} {number}"
            if kind == PSALM:
                yield named or (Reason.NUMBER, detail, False)
            elif kind != "op.":
                yield Reason.THEMATIC, detail, strength
            elif not named or not named[2] or strength:
                yield Reason.OPUS, detail, strength
    if named:
        yield named
    if ours.form and ours.usual_form == theirs.usual_form and not (ours.names and theirs.names and not ours.book):
        yield from _by_form(ours, theirs, shared.get("no.", ""))


def _by_number(ours: Evidence, theirs: Evidence, kind: str, named: Ground | None) -> bool | None:
    """Whether the number that they share leaves no doubt; None if it proves nothing."""
    own, other = ({pair for pair in one.numbers if pair[0].split()[0] == kind} for one in (ours, theirs))
    differently_named = _has_own_name(ours) and _has_own_name(theirs) and not named
    if own != other:
        # Op. 27 is not op. 27, no. 2, unless something else shows that the number was merely left out.
        fewer = ours if len(own) < len(other) else theirs
        shown = named or (ours.key and ours.key == theirs.key) or dict(ours.numbers & theirs.numbers).get("no.")
        return False if shown and not fewer.is_plural else None
    if kind != "op.":
        one_form = (
            ours.form not in (*VAGUE_FORMS, *PIECES - {"Trios", "Quartets", "Quintets"}) and ours.form == theirs.form
        )
        return one_form or (not differently_named and ours.agrees_in_form(theirs))
    if not ours.agrees_in_form(theirs) and not (named or ours.is_arranged or theirs.is_arranged):
        return None
    if differently_named:
        # One name may translate the other, unless both are in one language.
        return None if ours.title_language == theirs.title_language != "" else False
    return bool(named or (ours.form and theirs.form)) and ours.agrees_in_form(theirs)


def _has_own_name(evidence: Evidence) -> bool:
    return bool(evidence.names) and not evidence.names[0].weak


def _by_form(ours: Evidence, theirs: Evidence, serial: str) -> Iterator[Ground]:
    """A generic title needs a number beside it, or else a long wording that is the same throughout."""
    arranged = ours.is_arranged or theirs.is_arranged
    if _media_differ(ours, theirs) and not (arranged and ours.form == "Symphonies"):
        return
    one_medium = ours.form == "Symphonies" or (bool(ours.medium) and ours.medium == theirs.medium)
    if serial and (one_medium or (ours.key and ours.key == theirs.key)):
        is_stated = all(one.states_key and one.states_medium for one in (ours, theirs))
        is_proved = is_stated and one_medium and ours.key is not None and ours.key == theirs.key
        yield Reason.NUMBER, f"{ours.form}, no. {serial}", is_proved or ours.form == "Symphonies"
    elif ours.book and theirs.book and not differ(*(one.names[0].words if one.names else () for one in (ours, theirs))):
        yield Reason.NUMBER, f"{ours.form}, {min(ours.book, theirs.book)}", ours.wording == theirs.wording != 0
    elif ours.is_plural and ours.wording and ours.wording == theirs.wording:
        yield Reason.WORDING, ours.form, False


def _by_name(ours: Evidence, theirs: Evidence) -> Ground | None:
    for one, other in ((ours, theirs), (theirs, ours)):
        if one.translates and not other.translates and (name := _shared(one.translates, other.names)):
            return Reason.TRANSLATION, name.text, True
    if name := _shared(ours.translates, theirs.translates):
        return Reason.VARIANT, name.text, False
    if not ours.names and not theirs.names:
        return None
    if ours.names and theirs.names and ours.names[0].words == theirs.names[0].words:
        if ours.names[0].weak and differ(ours.part, theirs.part):
            return None
        reason = Reason.UNIFORM_TITLE if ours.is_uniform and theirs.is_uniform else Reason.TITLE
        return reason, ours.names[0].text, not (ours.names[0].weak or theirs.names[0].weak)
    if ours.is_uniform and theirs.is_uniform and not (ours.variants or theirs.variants):
        return _by_spelling(ours, theirs, begins=False)
    for one, other in ((ours, theirs), (theirs, ours)):
        if name := _shared(one.names[:1], other.variants):
            return Reason.VARIANT, name.text, not name.weak and other.is_uniform and not one.is_uniform
        if (name := _shared(one.names[:1], other.names[1:])) and not name.weak:
            return Reason.VARIANT, name.text, False
    return _by_spelling(ours, theirs, begins=not (ours.is_uniform and theirs.is_uniform))


def _shared(ours: tuple[WorkName, ...], theirs: tuple[WorkName, ...]) -> WorkName | None:
    for name, other in product(ours, theirs):
        if name.words == other.words:
            return name._replace(weak=name.weak or other.weak)
    return None


def _by_spelling(ours: Evidence, theirs: Evidence, *, begins: bool) -> Ground | None:
    """Nearly the same letters; or with `begins`, one name may be the start of the other."""
    if not ours.names or not theirs.names:
        return None
    (short, brief), (long, full) = sorted(
        ((ours.names[0], ours), (theirs.names[0], theirs)), key=lambda pair: len(pair[0].words)
    )
    if [word for word in short.words if word.isdigit()] != [word for word in long.words if word.isdigit()]:
        return None
    one, other = "".join(short.words), "".join(long.words)
    near = len(one) > 4 and Indel.normalized_similarity(one, other) >= _NEAR
    if near and len(short.words) == len(long.words):
        # In a long title, one word that is another altogether is still few letters.
        near = all(Levenshtein.distance(a, b) <= 1 + len(a) // 9 for a, b in zip(short.words, long.words, strict=True))
    # With one number, it is enough that the names start alike: Brandenburg, Brandenburgisches.
    near = near or (
        len(one) > 7 and one[:8] == other[:8] and any(kind == "no." for kind, _ in ours.numbers & theirs.numbers)
    )
    starts = begins and long.words[: len(short.words)] == short.words and not short.weak
    if begins and brief.is_excerpt and len(one) > 6 and long.words[-len(short.words) :] == short.words:
        starts = True
    if brief.is_excerpt and brief.is_uniform and not full.is_large:
        # A heading names the whole in full, so "Pastora" is not short for a duet called "Adiós, pastora".
        starts = False
    if near or (starts and (len(short.words) > 1 or brief.is_excerpt or brief.is_large)):
        return Reason.TITLE, f"{ours.names[0].text} ≈ {theirs.names[0].text}", False
    return None


def _anonymous(ours: Evidence, theirs: Evidence, ground: Ground) -> Verdict | None:
    """With no composer to narrow it down, only a long or uniform title will do, and never for sure."""
    if ours.composer or theirs.composer or ground[0] not in (Reason.UNIFORM_TITLE, Reason.TITLE) or not ground[2]:
        return None
    if ground[0] == Reason.TITLE and len(ours.names[0].words) < 2:
        return None
    return Verdict(bond_between(ours, theirs), False, Reason.ANONYMOUS, ground[1])
