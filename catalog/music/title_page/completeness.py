"""Whether the performers that a title names are all who perform. Title pages often name only some."""

from itertools import pairwise

from catalog.music.forms import Form, all_forms
from catalog.music.lineups import Lineup, Mention, has_ensemble, is_short_of, without_guesses
from catalog.music.medium import KEYBOARDS, Performer, is_vocal, total_players
from catalog.music.numerals import numeral_at
from catalog.music.performer_lists import Item
from catalog.music.proposals import Kind, Proposal
from catalog.music.tokenised_text import TokenisedText

_PLAYED_ALONE = {
    *KEYBOARDS,
    *("guitar", "lute", "theorbo", "vihuela", "harp", "accordion", "bayan", "bandoneon", "zither", "cimbalom"),
    *("carillon", "marimba", "vibraphone", "percussion", "drum set", "electronics", "synthesizer", "ukulele"),
}
# These are played, even when they are made from an aria or a hymn.
_ON_A_TUNE = ("Variations", "Fantasias", "Potpourris", "Preludes", "Chorale preludes")
# What may follow a list without being one more performer.
_AFTER_A_LIST = ("roles", "by", "forms", "formats", "collective", "volume", "opus", "number", "in_key", "excerpt")


def find_lineup(tokenised: TokenisedText, lists: list[list[Item]], found: list[Proposal], form: Form | None) -> Lineup:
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
        _is_read_in_part(tokenised, lists, performers)
        or _promises_more(tokenised, performers)
        or is_short_of(performers, None if is_arranged else form)
        or (not is_arranged and (_are_for_several_pieces(tokenised, lists) or _are_parts_for_many(performers, form)))
    )
    return Lineup(performers, is_partial)


def _is_read_in_part(tokenised: TokenisedText, lists: list[list[Item]], performers: tuple[Performer, ...]) -> bool:
    if any(_is_cut_short(tokenised, items) or _has_unclear_choice(tokenised, items) for items in lists):
        return True
    return _names_only_accompanists(tokenised, lists) or _names_others(tokenised, performers)


def _promises_more(tokenised: TokenisedText, performers: tuple[Performer, ...]) -> bool:
    # "For 1, 2 and 3 voices" sums up a collection, whose pieces differ in other ways too.
    if any(performer.most for performer in performers):
        return True
    return (
        _lacks_singers(tokenised, performers)
        or _lacks_parts(tokenised, performers)
        or _is_seldom_alone(tokenised, performers)
    )


def _lists_an_orchestra(performers: tuple[Performer, ...], form: Form) -> bool:
    """ "Sinfonia à 2 violini, viola, basso e 2 corni" names the parts of an orchestra, and not six players."""
    terms = {performer.term for performer in performers}
    is_orchestral = form.name in ("Symphonies", "Overtures") and not has_ensemble(performers)
    return is_orchestral and {"violin", "viola"} < terms and not any(map(is_vocal, terms)) and "piano" not in terms


def _names_only_accompanists(tokenised: TokenisedText, lists: list[list[Item]]) -> bool:
    principal: set[str] = set()
    accompanying: set[str] = set()
    for items in lists:
        # After "with" or "parts for", only a further "for" begins a list of those who lead.
        goes_on = accompanying and not principal and not tokenised.before(items[0].start, "for")
        terms = accompanying if goes_on or _only_accompanies(tokenised, items) else principal
        terms.update(item.term for item in items)
    # In "Livre de guitare, avec accompagnement de guitare" the guitar is still only an accompanist.
    return bool(accompanying) and (not principal or principal == accompanying)


def _only_accompanies(tokenised: TokenisedText, items: list[Item]) -> bool:
    """ "With piano", "piano accompaniment", "accompaniment for the harp", "parts for flute and horn"."""
    start = items[0].start
    if intro := tokenised.before(start, "for"):
        return bool(tokenised.before(intro.start, "accompaniment") or _follows_bare_parts(tokenised, intro.start))
    if items[0].accompanies:
        return True
    # The word for the accompaniment may be one that we do not know: "con acompañto. de piano".
    return any(
        tokenised.starts(index, "with") and not tokenised.taken[index] for index in range(max(start - 4, 0), start)
    )


def _follows_bare_parts(tokenised: TokenisedText, index: int) -> bool:
    """Not "in four parts for viols"."""
    parts = tokenised.before(index, "voice_parts")
    return bool(parts and tokenised.parted(parts.start))


def _is_cut_short(tokenised: TokenisedText, items: list[Item]) -> bool:
    """Whether the list goes on, at either end, with words that we do not know."""
    stop = items[-1].stop
    if tokenised.starts(stop, "et_cetera"):
        return True
    following = tokenised.skip(stop, "and", "with")
    if following > stop and not tokenised.word(stop).gap.strip(" ,[]"):
        following = tokenised.skip(following, "articles", "stock")
        return _is_unread(tokenised, following)
    if tokenised.word(stop).gap.strip() == "," and not _is_closed(tokenised, items):
        is_new_phrase = tokenised.word(stop).text.istitle() and tokenised.words[stop - 1].text.islower()
        return not is_new_phrase and _is_unread(tokenised, tokenised.skip(stop, "articles", "stock"))
    start = items[0].start
    goes_back = tokenised.word(start).gap.strip() == "," or tokenised.before(start, "and")
    earlier = range(max(start - 5, 0), start)
    return bool(goes_back) and any(tokenised.starts(index, "for") and not tokenised.taken[index] for index in earlier)


def _is_closed(tokenised: TokenisedText, items: list[Item]) -> bool:
    return len(items) > 1 and bool(tokenised.before(items[-1].start, "and"))


def _is_unread(tokenised: TokenisedText, index: int) -> bool:
    if index >= tokenised.size or tokenised.taken[index] or tokenised.starts(index, *_AFTER_A_LIST):
        return False
    return (tokenised.words[index].number or 0) < 100


def _names_others(tokenised: TokenisedText, performers: tuple[Performer, ...]) -> bool:
    """A performer outside every list, as in "for sheng and piano, with a part for violin"."""
    named = {term for one in performers for term in (one.term, *one.alternatives, *one.doubling)}
    for word in tokenised.every("performers"):
        is_abbreviation = len(tokenised.source(word.start, word.stop)) < 4
        if tokenised.taken[word.start] or is_abbreviation or tokenised.starts(word.start, "volume", "formats", "forms"):
            continue
        if named.isdisjoint(sense.value for sense in word.senses):
            return True
    return False


def _are_for_several_pieces(tokenised: TokenisedText, lists: list[list[Item]]) -> bool:
    """ "Three for two violins and three for flute and violin". A parallel title names the same performers again."""
    principal = [items for items in lists if not _only_accompanies(tokenised, items) and not items[0].size]
    terms = [{sense.value for item in items for sense in item.senses} for items in principal]
    for items in principal[1:]:
        if tokenised.before(items[0].start, "for") and not all(item.may_be(terms[0]) for item in items):
            return True
    return False


def _lacks_singers(tokenised: TokenisedText, performers: tuple[Performer, ...]) -> bool:
    forms = [all_forms()[word.value] for word in tokenised.every("forms")]
    if any(is_vocal(performer.term) for performer in performers) or any(form.name in _ON_A_TUNE for form in forms):
        return False
    return any(form.sung for form in forms)


def _lacks_parts(tokenised: TokenisedText, performers: tuple[Performer, ...]) -> bool:
    """ "A 8" promises eight parts."""
    total = total_players(performers) or 0
    for word in tokenised.every("attach"):
        if tokenised.words[word.start].folded != "a" or tokenised.taken[word.stop]:
            continue
        numeral = numeral_at(tokenised, word.stop)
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


def _is_seldom_alone(tokenised: TokenisedText, performers: tuple[Performer, ...]) -> bool:
    """A piece "for oboe" or "for one voice" is likelier to have an accompaniment than not."""
    only = performers[0]
    if len(performers) > 1 or only.count != 1 or only.term in _PLAYED_ALONE:
        return False
    # The mere word "chorus" may name a number from an opera.
    if has_ensemble(performers) and (only.term != "chorus" or only.voicing or tokenised.every("for")):
        return False
    return not tokenised.every("unaccompanied") and (is_vocal(only.term) or not tokenised.every("solo"))


def _has_unclear_choice(tokenised: TokenisedText, items: list[Item]) -> bool:
    """ "For flute, oboe or violin" may be for one player or for two."""
    for earlier, item in pairwise(items):
        is_choice = any(other.link == "or" for other in item.others) and not item.count
        is_melodic = earlier.term not in _PLAYED_ALONE and not is_vocal(earlier.term)
        if is_choice and is_melodic and tokenised.words[item.start].gap.strip() == ",":
            return True
    return False
