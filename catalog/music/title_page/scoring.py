"""The performers that a title names, and whether they play an arrangement."""

from collections.abc import Iterator
from dataclasses import replace

from catalog.music.forms import Form
from catalog.music.medium import Performer, is_ensemble
from catalog.music.numerals import numeral_at
from catalog.music.passage import Passage, Phrase
from catalog.music.performer_lists import Item, hands_alone_at, items_at
from catalog.music.performers import settle
from catalog.music.proposals import Kind, Proposal, Reason, propose
from catalog.music.title_page.part_names import names_a_part, without_part_name
from catalog.music.unclear_lists import offers_another_lineup, orchestral_formula_at

_MOST_LISTS = 40
_PLAYED_WITH_PIANO = {"violin", "viola", "cello", "flute", "oboe", "clarinet", "bassoon", "horn", "trumpet", "trombone"}


def find_lists(passage: Passage) -> list[list[Item]]:
    """An instrument counts after "for", beside a form, or in a list by itself; not in "The magic flute"."""
    lists: list[list[Item]] = []
    formula = orchestral_formula_at(passage.text)
    is_unclear = False
    index = 0
    while index < passage.size and len(lists) < _MOST_LISTS:
        items = [] if passage.taken[index] else _list_at(passage, index)
        if not items:
            index += 1
            continue
        stop = items[-1].stop
        is_in_formula = formula is not None and passage.words[stop - 1].end > formula
        is_unclear = is_unclear or is_in_formula or offers_another_lineup(passage, items)
        if is_unclear or names_a_part(passage, index, items, is_first=not lists):
            passage.take(index, stop)
            index = stop
            continue
        lists.append(without_part_name(passage, items))
        # The "quartet" of "String quartet" is still needed as the form.
        form = _form_within(passage, items[0]) if items[0].start == index else None
        passage.take(index, stop)
        if form:
            passage.taken[form.start : form.stop] = [False] * (form.stop - form.start)
        index = stop
    if is_unclear:
        return []  # the other lists would pass for the whole
    return lists or _hands_alone(passage)


def _hands_alone(passage: Passage) -> list[list[Item]]:
    if not passage.every("forms") or not (passage.every("hands") or passage.every("hand_counts")):
        return []
    for index in range(1, passage.size):
        if not passage.taken[index] and (item := hands_alone_at(passage, index)):
            passage.take(item.start, item.stop)
            return [[item]]
    return []


def _form_within(passage: Passage, item: Item) -> Phrase | None:
    forms = (passage.at(index, "forms") for index in range(item.start, item.stop))
    return next(filter(None, forms), None) if item.size else None


def _list_at(passage: Passage, index: int) -> list[Item]:
    if not passage.is_known(index):
        return _by_itself(passage, index)
    if intro := passage.at(index, "for"):
        return _after_for(passage, intro)
    if intro := passage.at(index, "with"):
        return _after_with(passage, intro)
    if (intro := passage.at(index, "attach")) and (items := _attached(passage, intro)):
        return items
    return _beside_a_form(passage, index) or _by_itself(passage, index)


def _after_for(passage: Passage, intro: Phrase) -> list[Item]:
    items = items_at(passage, intro.stop)
    # "For the organ grinder"
    goes_on = len(items) == 1 and passage.starts(intro.stop, "articles") and not _ends_well(passage, items[0].stop)
    return [] if goes_on else items


def _after_with(passage: Passage, intro: Phrase) -> list[Item]:
    """Not "Girl with a guitar"."""
    opens = passage.taken[intro.start - 1] or passage.parted(intro.start)
    in_parts = passage.word(intro.start - 2).folded == "a" and numeral_at(passage, intro.start - 1)  # Salve a 8
    musical = opens or in_parts or passage.every("forms") or passage.starts(intro.stop, "accompaniment")
    items = items_at(passage, intro.stop) if musical else []
    if items:
        items[0].accompanies = True
    return items


def _attached(passage: Passage, intro: Phrase) -> list[Item]:
    """ "Sonata a violino solo", "Pièces de clavecin", "Dixit a 4 voci"."""
    index = intro.start
    if not index or not (items := items_at(passage, intro.stop)):
        return []
    follows = passage.taken[index - 1] or any(passage.before(index, kind) for kind in ("forms", "stock", "collective"))
    counted = (items[0].count or 0) > 1 and not passage.starts(index, "by") and passage.words[index].folded != "of"
    return items if follows or counted or (passage.parted(index) and _ends_well(passage, items[-1].stop)) else []


def _beside_a_form(passage: Passage, index: int) -> list[Item]:
    """ "Violin concerto", "quatuor à cordes", "Flute and harp sonata"."""
    if not passage.starts(index, "performers", "forms") or not (items := items_at(passage, index)):
        return []
    first = items[0]
    if first.size:
        return [first]
    beside = passage.following(first.stop, "forms") or passage.following(first.stop, "collective")
    if beside and "." not in passage.word(first.stop).gap:
        first.count = 1  # Flötensonate is for one flute
        return [first]
    return items if len(items) > 1 and passage.following(items[-1].stop, "forms") else []


def _by_itself(passage: Passage, index: int) -> list[Item]:
    opens = passage.parted(index) or passage.taken[index - 1] or passage.before(index, "forms")
    if not opens or passage.starts(index, "articles") or not (items := items_at(passage, index)):
        return []
    if items[0].size:
        return []  # in "Six string quartets" the number counts pieces
    # One word may be the whole title, and "Stimmen" and "Band" are also the parts and the volume.
    if len(items) == 1 and (not index or passage.starts(index, "formats", "volume", "forms")):
        return items if items[0].hands or len(items[0].voicing) > 3 else []
    return items if _ends_well(passage, items[-1].stop) else []


def _ends_well(passage: Passage, stop: int) -> bool:
    return passage.parted(stop) or passage.taken[stop] or passage.starts(stop, "roles", "by", "formats", "for", "with")


def usual_companions(passage: Passage, lists: list[list[Item]], form: Phrase) -> list[Proposal]:
    """The piano of a "violin sonata", and the orchestra of a "symphony with organ"."""
    if len(lists) != 1:
        return []
    first = lists[0][0]
    terms = [item.senses[0].value for item in lists[0]]
    if form.value == "Symphonies" and passage.before(first.start, "with") and not any("orchestra" in t for t in terms):
        companion, start = "orchestra", form.start
    elif form.value in ("Sonatas", "Sonatinas") and first.stop == form.start and not passage.every("solo"):
        companion, start = "piano" if len(terms) == 1 and terms[0] in _PLAYED_WITH_PIANO else "", first.start
    else:
        return []
    assumption = propose(passage, Kind.PERFORMER, Performer(companion), start, form.stop, Reason.IMPLIED, assumed=True)
    return [assumption] if companion else []


def find_arrangement(passage: Passage, lists: list[list[Item]], musical: bool) -> Phrase | None:
    """The word that says so. "Version for" does too, when other performers were named before it."""
    for word in passage.every("roles"):
        if word.value == "arranger" and (musical or passage.taken[word.start]):
            return word
    for items in lists[1:]:
        intro = passage.before(items[0].start, "for")
        version = passage.before(intro.start, "version") if intro else None
        if version and _senses(items) != _senses(lists[0]):
            return version
    return None


def propose_performers(
    passage: Passage, lists: list[list[Item]], form: Form | None, arrangement: Phrase | None
) -> list[Proposal]:
    """Those named before "arranged for", or after "originally for", are the original medium."""
    stated_original = [
        items
        for items in lists
        if passage.before(max(items[0].start - 1, 0), "originally") or passage.before(items[0].start, "originally")
    ]
    lists = [items for items in lists if not any(items is other for other in stated_original)]
    later = [items for items in lists if arrangement and items[0].start >= arrangement.stop]
    if not later and len(lists) > 1 and arrangement and lists[-1][-1].stop == arrangement.start:
        later = lists[-1:]  # "für Gitarre bearbeitet"
    earlier = lists[: len(lists) - len(later)]
    if not later:
        return [
            *_proposals(passage, Kind.PERFORMER, lists, form),
            *_proposals(passage, Kind.ORIGINAL_MEDIUM, stated_original, form),
        ]
    # The form says nothing of how many play the arrangement.
    plain_form = form and replace(form, players=None)
    return [
        *_proposals(passage, Kind.PERFORMER, later, plain_form),
        *_proposals(passage, Kind.ORIGINAL_MEDIUM, stated_original or earlier, form),
    ]


def _proposals(passage: Passage, kind: Kind, lists: list[list[Item]], form: Form | None) -> Iterator[Proposal]:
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
        for found in settle(passage, items, form):
            proposal = propose(
                passage,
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
