"""The performers that a title names, and whether they play an arrangement."""

from collections.abc import Iterator
from dataclasses import replace

from catalog.music.forms import Form
from catalog.music.medium import Performer, is_ensemble
from catalog.music.numerals import numeral_at
from catalog.music.performer_lists import Item, hands_alone_at, items_at
from catalog.music.performers import settle
from catalog.music.proposals import Kind, Proposal, Reason, propose
from catalog.music.title_page.part_names import names_a_part, without_part_name
from catalog.music.tokenised_text import Phrase, TokenisedText
from catalog.music.unclear_lists import offers_another_lineup, orchestral_formula_at

_MOST_LISTS = 40
_PLAYED_WITH_PIANO = {"violin", "viola", "cello", "flute", "oboe", "clarinet", "bassoon", "horn", "trumpet", "trombone"}


def find_lists(tokenised: TokenisedText) -> list[list[Item]]:
    """An instrument counts after "for", beside a form, or in a list by itself; not in "The magic flute"."""
    lists: list[list[Item]] = []
    formula = orchestral_formula_at(tokenised.text)
    is_unclear = False
    index = 0
    while index < tokenised.size and len(lists) < _MOST_LISTS:
        items = [] if tokenised.taken[index] else _list_at(tokenised, index)
        if not items:
            index += 1
            continue
        stop = items[-1].stop
        is_in_formula = formula is not None and tokenised.words[stop - 1].end > formula
        is_unclear = is_unclear or is_in_formula or offers_another_lineup(tokenised, items)
        if is_unclear or names_a_part(tokenised, index, items, is_first=not lists):
            tokenised.take(index, stop)
            index = stop
            continue
        lists.append(without_part_name(tokenised, items))
        # The "quartet" of "String quartet" is still needed as the form.
        form = _form_within(tokenised, items[0]) if items[0].start == index else None
        tokenised.take(index, stop)
        if form:
            tokenised.taken[form.start : form.stop] = [False] * (form.stop - form.start)
        index = stop
    if is_unclear:
        return []  # the other lists would pass for the whole
    return lists or _hands_alone(tokenised)


def _hands_alone(tokenised: TokenisedText) -> list[list[Item]]:
    if not tokenised.every("forms") or not (tokenised.every("hands") or tokenised.every("hand_counts")):
        return []
    for index in range(1, tokenised.size):
        if not tokenised.taken[index] and (item := hands_alone_at(tokenised, index)):
            tokenised.take(item.start, item.stop)
            return [[item]]
    return []


def _form_within(tokenised: TokenisedText, item: Item) -> Phrase | None:
    forms = (tokenised.at(index, "forms") for index in range(item.start, item.stop))
    return next(filter(None, forms), None) if item.size else None


def _list_at(tokenised: TokenisedText, index: int) -> list[Item]:
    if not tokenised.is_known(index):
        return _by_itself(tokenised, index)
    if intro := tokenised.at(index, "for"):
        return _after_for(tokenised, intro)
    if intro := tokenised.at(index, "with"):
        return _after_with(tokenised, intro)
    if (intro := tokenised.at(index, "attach")) and (items := _attached(tokenised, intro)):
        return items
    return _beside_a_form(tokenised, index) or _by_itself(tokenised, index)


def _after_for(tokenised: TokenisedText, intro: Phrase) -> list[Item]:
    items = items_at(tokenised, intro.stop)
    # "For the organ grinder"
    goes_on = len(items) == 1 and tokenised.starts(intro.stop, "articles") and not _ends_well(tokenised, items[0].stop)
    return [] if goes_on else items


def _after_with(tokenised: TokenisedText, intro: Phrase) -> list[Item]:
    """Not "Girl with a guitar"."""
    opens = tokenised.taken[intro.start - 1] or tokenised.parted(intro.start)
    in_parts = tokenised.word(intro.start - 2).folded == "a" and numeral_at(tokenised, intro.start - 1)  # Salve a 8
    musical = opens or in_parts or tokenised.every("forms") or tokenised.starts(intro.stop, "accompaniment")
    items = items_at(tokenised, intro.stop) if musical else []
    if items:
        items[0].accompanies = True
    return items


def _attached(tokenised: TokenisedText, intro: Phrase) -> list[Item]:
    """ "Sonata a violino solo", "Pièces de clavecin", "Dixit a 4 voci"."""
    index = intro.start
    if not index or not (items := items_at(tokenised, intro.stop)):
        return []
    follows = tokenised.taken[index - 1] or any(
        tokenised.before(index, kind) for kind in ("forms", "stock", "collective")
    )
    counted = (items[0].count or 0) > 1 and not tokenised.starts(index, "by") and tokenised.words[index].folded != "of"
    return items if follows or counted or (tokenised.parted(index) and _ends_well(tokenised, items[-1].stop)) else []


def _beside_a_form(tokenised: TokenisedText, index: int) -> list[Item]:
    """ "Violin concerto", "quatuor à cordes", "Flute and harp sonata"."""
    if not tokenised.starts(index, "performers", "forms") or not (items := items_at(tokenised, index)):
        return []
    first = items[0]
    if first.size:
        return [first]
    beside = tokenised.following(first.stop, "forms") or tokenised.following(first.stop, "collective")
    if beside and "." not in tokenised.word(first.stop).gap:
        first.count = 1  # Flötensonate is for one flute
        return [first]
    return items if len(items) > 1 and tokenised.following(items[-1].stop, "forms") else []


def _by_itself(tokenised: TokenisedText, index: int) -> list[Item]:
    opens = tokenised.parted(index) or tokenised.taken[index - 1] or tokenised.before(index, "forms")
    if not opens or tokenised.starts(index, "articles") or not (items := items_at(tokenised, index)):
        return []
    if items[0].size:
        return []  # in "Six string quartets" the number counts pieces
    # One word may be the whole title, and "Stimmen" and "Band" are also the parts and the volume.
    if len(items) == 1 and (not index or tokenised.starts(index, "formats", "volume", "forms")):
        return items if items[0].hands or len(items[0].voicing) > 3 else []
    return items if _ends_well(tokenised, items[-1].stop) else []


def _ends_well(tokenised: TokenisedText, stop: int) -> bool:
    return (
        tokenised.parted(stop)
        or tokenised.taken[stop]
        or tokenised.starts(stop, "roles", "by", "formats", "for", "with")
    )


def usual_companions(tokenised: TokenisedText, lists: list[list[Item]], form: Phrase) -> list[Proposal]:
    """The piano of a "violin sonata", and the orchestra of a "symphony with organ"."""
    if len(lists) != 1:
        return []
    first = lists[0][0]
    terms = [item.senses[0].value for item in lists[0]]
    if (
        form.value == "Symphonies"
        and tokenised.before(first.start, "with")
        and not any("orchestra" in t for t in terms)
    ):
        companion, start = "orchestra", form.start
    elif form.value in ("Sonatas", "Sonatinas") and first.stop == form.start and not tokenised.every("solo"):
        companion, start = "piano" if len(terms) == 1 and terms[0] in _PLAYED_WITH_PIANO else "", first.start
    else:
        return []
    assumption = propose(
        tokenised, Kind.PERFORMER, Performer(companion), start, form.stop, Reason.IMPLIED, assumed=True
    )
    return [assumption] if companion else []


def find_arrangement(tokenised: TokenisedText, lists: list[list[Item]], musical: bool) -> Phrase | None:
    """The word that says so. "Version for" does too, when other performers were named before it."""
    for word in tokenised.every("roles"):
        if word.value == "arranger" and (musical or tokenised.taken[word.start]):
            return word
    for items in lists[1:]:
        intro = tokenised.before(items[0].start, "for")
        version = tokenised.before(intro.start, "version") if intro else None
        if version and _senses(items) != _senses(lists[0]):
            return version
    return None


def propose_performers(
    tokenised: TokenisedText, lists: list[list[Item]], form: Form | None, arrangement: Phrase | None
) -> list[Proposal]:
    """Those named before "arranged for", or after "originally for", are the original medium."""
    stated_original = [
        items
        for items in lists
        if tokenised.before(max(items[0].start - 1, 0), "originally") or tokenised.before(items[0].start, "originally")
    ]
    lists = [items for items in lists if not any(items is other for other in stated_original)]
    later = [items for items in lists if arrangement and items[0].start >= arrangement.stop]
    if not later and len(lists) > 1 and arrangement and lists[-1][-1].stop == arrangement.start:
        later = lists[-1:]  # "für Gitarre bearbeitet"
    earlier = lists[: len(lists) - len(later)]
    if not later:
        return [
            *_proposals(tokenised, Kind.PERFORMER, lists, form),
            *_proposals(tokenised, Kind.ORIGINAL_MEDIUM, stated_original, form),
        ]
    # The form says nothing of how many play the arrangement.
    plain_form = form and replace(form, players=None)
    return [
        *_proposals(tokenised, Kind.PERFORMER, later, plain_form),
        *_proposals(tokenised, Kind.ORIGINAL_MEDIUM, stated_original or earlier, form),
    ]


def _proposals(tokenised: TokenisedText, kind: Kind, lists: list[list[Item]], form: Form | None) -> Iterator[Proposal]:
    # "String quartet for 2 violins, viola and cello": the list in full is worth more than its shorthand.
    if (
        len(lists) > 1
        and lists[0][0].size
        and len(lists[0]) == 1
        and sum(item.count or 1 for item in lists[1]) == lists[0][0].size
    ):
        lists = lists[1:]
    # Once a quartet has its four players, a later list is about something else.
    if len(lists) > 1 and form and len(lists[0]) > 1 and sum(item.count or 1 for item in lists[0]) == form.players:
        lists = [
            lists[0],
            *(
                items
                for items in lists[1:]
                if _senses(items) <= _senses(lists[0]) or any(map(is_ensemble, _senses(items)))
            ),
        ]
    seen: dict[tuple[str, bool], Proposal] = {}
    for items in lists:
        earlier = {term: slot for slot in seen for term in _terms(seen[slot])}
        for found in settle(tokenised, items, form):
            proposal = propose(
                tokenised,
                kind,
                found.performer,
                found.item.start,
                found.item.stop,
                found.reason,
                found.language,
                found.assumed,
            )
            if slot := earlier.get(found.performer.term):  # a parallel title says it again
                seen[slot] = replace(seen[slot], spans=seen[slot].spans + proposal.spans)
            else:
                seen[found.performer.term, found.performer.solo] = proposal
    yield from seen.values()


def _terms(proposal: Proposal) -> tuple[str, ...]:
    return (proposal.value.term, *proposal.value.alternatives) if isinstance(proposal.value, Performer) else ()


def _senses(items: list[Item]) -> set[str]:
    return {item.senses[0].value for item in items}
