"""Whether the performers that a title names are all who perform. Title pages often name only some."""

from itertools import pairwise

from catalog.music.forms import Form, all_forms
from catalog.music.lineups import Lineup, Mention, has_ensemble, is_short_of, without_guesses
from catalog.music.medium import KEYBOARDS, Performer, is_vocal, total_players
from catalog.music.numerals import numeral_at
from catalog.music.passage import Passage
from catalog.music.performer_lists import Item
from catalog.music.proposals import Kind, Proposal

_PLAYED_ALONE = {
    *KEYBOARDS,
    *("guitar", "lute", "theorbo", "vihuela", "harp", "accordion", "bayan", "bandoneon", "zither", "cimbalom"),
    *("carillon", "marimba", "vibraphone", "percussion", "drum set", "electronics", "synthesizer", "ukulele"),
}
# These are played, even when they are made from an aria or a hymn.
_ON_A_TUNE = ("Variations", "Fantasias", "Potpourris", "Preludes", "Chorale preludes")
# What may follow a list without being one more performer.
_AFTER_A_LIST = ("roles", "by", "forms", "formats", "collective", "volume", "opus", "number", "in_key", "excerpt")


def find_lineup(passage: Passage, lists: list[list[Item]], found: list[Proposal], form: Form | None) -> Lineup:
    mentions = []
    for proposal in found:
        if proposal.kind == Kind.PERFORMER and isinstance(proposal.value, Performer):
            mentions.append(Mention(proposal.value, proposal.reason, proposal.assumed))
    lineup = without_guesses(mentions)
    performers = lineup.performers
    if not performers or lineup.is_partial:
        return lineup
    is_arranged = any(proposal.kind == Kind.ARRANGED for proposal in found)
    if form and not is_arranged and _lists_an_orchestra(performers, form):
        return Lineup((Performer("orchestra"),))
    is_partial = (
        _is_read_in_part(passage, lists, performers)
        or _promises_more(passage, performers)
        or is_short_of(performers, None if is_arranged else form)
        or (not is_arranged and (_are_for_several_pieces(passage, lists) or _are_parts_for_many(performers, form)))
    )
    return Lineup(performers, is_partial)


def _is_read_in_part(passage: Passage, lists: list[list[Item]], performers: tuple[Performer, ...]) -> bool:
    if any(_is_cut_short(passage, items) or _has_unclear_choice(passage, items) for items in lists):
        return True
    return _names_only_accompanists(passage, lists) or _names_others(passage, performers)


def _promises_more(passage: Passage, performers: tuple[Performer, ...]) -> bool:
    # "For 1, 2 and 3 voices" sums up a collection, whose pieces differ in other ways too.
    if any(performer.most for performer in performers):
        return True
    return (
        _lacks_singers(passage, performers)
        or _lacks_parts(passage, performers)
        or _is_seldom_alone(passage, performers)
    )


def _lists_an_orchestra(performers: tuple[Performer, ...], form: Form) -> bool:
    """ "Sinfonia à 2 violini, viola, basso e 2 corni" names the parts of an orchestra, and not six players."""
    terms = {performer.term for performer in performers}
    is_orchestral = form.name in ("Symphonies", "Overtures") and not has_ensemble(performers)
    return is_orchestral and {"violin", "viola"} < terms and not any(map(is_vocal, terms)) and "piano" not in terms


def _names_only_accompanists(passage: Passage, lists: list[list[Item]]) -> bool:
    principal: set[str] = set()
    accompanying: set[str] = set()
    for items in lists:
        # After "with" or "parts for", only a further "for" begins a list of those who lead.
        goes_on = accompanying and not principal and not passage.before(items[0].start, "for")
        terms = accompanying if goes_on or _only_accompanies(passage, items) else principal
        terms.update(item.term for item in items)
    # In "Livre de guitare, avec accompagnement de guitare" the guitar is still only an accompanist.
    return bool(accompanying) and (not principal or principal == accompanying)


def _only_accompanies(passage: Passage, items: list[Item]) -> bool:
    """ "With piano", "piano accompaniment", "accompaniment for the harp", "parts for flute and horn"."""
    start = items[0].start
    if intro := passage.before(start, "for"):
        return bool(passage.before(intro.start, "accompaniment") or _follows_bare_parts(passage, intro.start))
    if items[0].accompanies:
        return True
    # The word for the accompaniment may be one that we do not know: "con acompañto. de piano".
    return any(passage.starts(index, "with") and not passage.taken[index] for index in range(max(start - 4, 0), start))


def _follows_bare_parts(passage: Passage, index: int) -> bool:
    """Not "in four parts for viols"."""
    parts = passage.before(index, "voice_parts")
    return bool(parts and passage.parted(parts.start))


def _is_cut_short(passage: Passage, items: list[Item]) -> bool:
    """Whether the list goes on, at either end, with words that we do not know."""
    stop = items[-1].stop
    if passage.starts(stop, "et_cetera"):
        return True
    following = passage.skip(stop, "and", "with")
    if following > stop and not passage.word(stop).gap.strip(" ,[]"):
        following = passage.skip(following, "articles", "stock")
        return _is_unread(passage, following)
    if passage.word(stop).gap.strip() == "," and not _is_closed(passage, items):
        is_new_phrase = passage.word(stop).text.istitle() and passage.words[stop - 1].text.islower()
        return not is_new_phrase and _is_unread(passage, passage.skip(stop, "articles", "stock"))
    start = items[0].start
    goes_back = passage.word(start).gap.strip() == "," or passage.before(start, "and")
    earlier = range(max(start - 5, 0), start)
    return bool(goes_back) and any(passage.starts(index, "for") and not passage.taken[index] for index in earlier)


def _is_closed(passage: Passage, items: list[Item]) -> bool:
    return len(items) > 1 and bool(passage.before(items[-1].start, "and"))


def _is_unread(passage: Passage, index: int) -> bool:
    if index >= passage.size or passage.taken[index] or passage.starts(index, *_AFTER_A_LIST):
        return False
    return (passage.words[index].number or 0) < 100


def _names_others(passage: Passage, performers: tuple[Performer, ...]) -> bool:
    """A performer outside every list, as in "for sheng and piano, with a part for violin"."""
    named = {term for one in performers for term in (one.term, *one.alternatives, *one.doubling)}
    for word in passage.every("performers"):
        is_abbreviation = len(passage.source(word.start, word.stop)) < 4
        if passage.taken[word.start] or is_abbreviation or passage.starts(word.start, "volume", "formats", "forms"):
            continue
        if named.isdisjoint(sense.value for sense in word.senses):
            return True
    return False


def _are_for_several_pieces(passage: Passage, lists: list[list[Item]]) -> bool:
    """ "Three for two violins and three for flute and violin". A parallel title names the same performers again."""
    principal = [items for items in lists if not _only_accompanies(passage, items) and not items[0].size]
    terms = [{sense.value for item in items for sense in item.senses} for items in principal]
    for items in principal[1:]:
        if passage.before(items[0].start, "for") and not all(item.may_be(terms[0]) for item in items):
            return True
    return False


def _lacks_singers(passage: Passage, performers: tuple[Performer, ...]) -> bool:
    forms = [all_forms()[word.value] for word in passage.every("forms")]
    if any(is_vocal(performer.term) for performer in performers) or any(form.name in _ON_A_TUNE for form in forms):
        return False
    return any(form.sung for form in forms)


def _lacks_parts(passage: Passage, performers: tuple[Performer, ...]) -> bool:
    """ "A 8" promises eight parts."""
    total = total_players(performers) or 0
    for word in passage.every("attach"):
        if passage.words[word.start].folded != "a" or passage.taken[word.stop]:
            continue
        numeral = numeral_at(passage, word.stop)
        if numeral and not numeral.ordinal and total < numeral.value < 60:
            return True
    return False


def _are_parts_for_many(performers: tuple[Performer, ...], form: Form | None) -> bool:
    """The parts of a symphony or a concerto do not say how many play each."""
    terms = {performer.term for performer in performers}
    if not form or has_ensemble(performers) or terms <= _PLAYED_ALONE:
        return False
    has_reduction = len(performers) == 2 and performers[-1].term == "piano"
    return not has_reduction and not form.traits.isdisjoint({"orchestral", "concerto"})


def _is_seldom_alone(passage: Passage, performers: tuple[Performer, ...]) -> bool:
    """A piece "for oboe" or "for one voice" is likelier to have an accompaniment than not."""
    only = performers[0]
    if len(performers) > 1 or only.count != 1 or only.term in _PLAYED_ALONE:
        return False
    # The mere word "chorus" may name a number from an opera.
    if has_ensemble(performers) and (only.term != "chorus" or only.voicing or passage.every("for")):
        return False
    return not passage.every("unaccompanied") and (is_vocal(only.term) or not passage.every("solo"))


def _has_unclear_choice(passage: Passage, items: list[Item]) -> bool:
    """ "For flute, oboe or violin" may be for one player or for two."""
    for earlier, item in pairwise(items):
        is_choice = any(other.link == "or" for other in item.others) and not item.count
        is_melodic = earlier.term not in _PLAYED_ALONE and not is_vocal(earlier.term)
        if is_choice and is_melodic and passage.words[item.start].gap.strip() == ",":
            return True
    return False
