"""Nothing shows that two records are of different Works. But has enough been said to be sure that they are not?

What was derived may raise a doubt here, and never lifts one.
"""

from catalog.matching.evidence import Evidence
from catalog.matching.media import SINGERS, Fit, fit_of
from catalog.matching.models import Reason
from catalog.music.work_titles import PIECES

# They name the work itself, where a title is only what one edition calls it.
_NUMBERED = (Reason.IDENTIFIER, Reason.THEMATIC, Reason.OPUS, Reason.NUMBER)


def leaves_no_doubt(ours: Evidence, theirs: Evidence, reason: Reason) -> bool:
    if ours.book != theirs.book or ours.may_be_piece or theirs.may_be_piece or may_be_two_versions(ours, theirs):
        return False
    if _only_one_names_performers(ours, theirs) and not _needs_no_performers(ours, theirs, reason):
        return False
    if ours.is_arranged and not _is_one_arrangement(ours, theirs):
        return False
    if ours.is_excerpt:
        return ours.part == theirs.part and (bool(ours.part) or ours.forms == theirs.forms == ("Overtures",))
    if reason == Reason.IDENTIFIER:
        return True
    if reason in _NUMBERED:
        return _number_settles_it(ours, theirs, reason)
    return _title_settles_it(ours, theirs)


def may_be_two_versions(ours: Evidence, theirs: Evidence) -> bool:
    """If they shared a Work, one would gain performers, a translator or a language that may not be its own."""
    if differ(ours.incipit, theirs.incipit) or differ(ours.voices, theirs.voices) or differ(ours.medium, theirs.medium):
        return True
    if fit_of(ours.any_scorings, theirs.any_scorings) <= Fit.DOUBTFUL:
        return True
    if _have_nothing_in_common(ours.subject_performers, theirs.subject_performers):
        return True
    if not (ours.other_makers <= theirs.other_makers or theirs.other_makers <= ours.other_makers):
        return True
    if _leaves_out_the_singers(ours, theirs) or _leaves_out_the_singers(theirs, ours):
        return True
    return not (ours.is_instrumental or theirs.is_instrumental) and _words_may_differ(ours, theirs)


def differ(ours: object, theirs: object) -> bool:
    """Both say something, and not the same."""
    return bool(ours and theirs and ours != theirs)


def _have_nothing_in_common(ours: frozenset[str], theirs: frozenset[str]) -> bool:
    return bool(ours and theirs) and ours.isdisjoint(theirs)


def _leaves_out_the_singers(ours: Evidence, theirs: Evidence) -> bool:
    """An opera for a flute is an arrangement, whether it says so or not."""
    is_played = bool(ours.medium) and ours.medium.isdisjoint(SINGERS | {"orchestra"})
    return is_played and theirs.is_large and not theirs.medium


def _words_may_differ(ours: Evidence, theirs: Evidence) -> bool:
    if differ(ours.languages, theirs.languages) or ours.is_translation != theirs.is_translation:
        return True
    if ours.translators != theirs.translators:
        return True
    # One opera is put into one language many times. And an edition with another title may be in another language.
    is_unexplained = (ours.is_translation and not ours.translators) or ours.languages != theirs.languages
    return is_unexplained and ours.printed_name != theirs.printed_name


def _only_one_names_performers(ours: Evidence, theirs: Evidence) -> bool:
    if bool(ours.medium) != bool(theirs.medium) or ours.states_medium != theirs.states_medium:
        return True
    return fit_of(ours.any_scorings, theirs.any_scorings) == Fit.OPEN


def _needs_no_performers(ours: Evidence, theirs: Evidence, reason: Reason) -> bool:
    """The performers that only one names may be an arranger's. An orchestra seldom is."""
    if reason == Reason.NUMBER:
        return ours.form == "Symphonies"
    if reason in _NUMBERED:
        return True
    named = ours.medium | theirs.medium
    if ours.is_large or theirs.is_large:
        return "orchestra" in named
    # A cataloguer adds the performers to a uniform title in order to tell it from another.
    return named == {"orchestra"} and not (ours.is_uniform and theirs.is_uniform)


def _is_one_arrangement(ours: Evidence, theirs: Evidence) -> bool:
    return ours.states_medium and theirs.states_medium and bool(ours.arrangers) and ours.arrangers == theirs.arrangers


def _number_settles_it(ours: Evidence, theirs: Evidence, reason: Reason) -> bool:
    # "LWV 31, 16" and "LWV 31, 17" are two dances from one ballet.
    if differ(_figures(ours), _figures(theirs)):
        return False
    return ours.is_plural == theirs.is_plural or reason == Reason.THEMATIC or ours.is_uniform or theirs.is_uniform


def _figures(evidence: Evidence) -> list[str]:
    return [word for word in evidence.part if word.isdigit()]


def _title_settles_it(ours: Evidence, theirs: Evidence) -> bool:
    if any(kind == "no." for kind, _number in ours.numbers ^ theirs.numbers):
        return False
    if ours.is_uniform and theirs.is_uniform:
        return ours.part == theirs.part
    if ours.is_large and theirs.is_large:
        return True
    if ("Overtures" in ours.forms) != ("Overtures" in theirs.forms):
        return False
    is_no_piece = (PIECES - {"Songs"}).isdisjoint(ours.forms + theirs.forms)
    return ours.agrees_in_form(theirs) and is_no_piece and ours.part == theirs.part
