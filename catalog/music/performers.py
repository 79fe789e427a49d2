"""Lists of performers, with shorthand spelled out and doubtful words settled by their company."""

from dataclasses import replace
from typing import NamedTuple

from catalog.music.forms import Form
from catalog.music.lexicon import Sense
from catalog.music.medium import (
    KEYBOARDS,
    STANDARD_ENSEMBLES,
    STRING_SECTIONS,
    STRINGS,
    USUAL_ENSEMBLES,
    Performer,
    is_ensemble,
    is_vocal,
    total_players,
)
from catalog.music.passage import Passage
from catalog.music.performer_lists import Item, items_at
from catalog.music.proposals import Reason

__all__ = ["Performer", "read_performers", "total_players"]

_LONGEST_FIELD = 2000
_VOICES = {"S": "soprano voice", "M": "mezzo-soprano voice", "A": "alto voice", "T": "tenor voice", "B": "bass voice"}


class Found(NamedTuple):
    performer: Performer
    item: Item
    language: str
    reason: Reason
    assumed: bool = False


def read_performers(text: str) -> list[Performer]:
    """The performers that the whole text names; none if a word of it is not understood."""
    if len(text) > _LONGEST_FIELD:
        return []
    passage = Passage(text)
    items = items_at(passage, passage.skip(0, "for"), in_field=True)
    if not items or items[-1].stop < passage.size:
        return []
    return [found.performer for found in settle(passage, items, None)]


def settle(passage: Passage, items: list[Item], form: Form | None) -> list[Found]:
    """One entry for each term. `form` is that of the piece, which says how many play a quartet."""
    found = [each for at in range(len(items)) for each in _spell_out(passage, items, at, form)]
    # In "Sinfonia a 4 voci, 2 violini, viola e basso" the voices are the parts.
    if form and not form.sung and len(found) > 2 and found[0].performer.term == "voice" and (items[0].count or 0) > 2:
        found = found[1:]
    found = _fill_in(_merge(found), form)
    accompanied = any(is_ensemble(each.performer.term) for each in found)
    concerto = bool(form and "concerto" in form.traits)
    return [
        each._replace(performer=replace(each.performer, solo=True))
        if not is_ensemble(each.performer.term)
        and each.performer.term != "continuo"
        and (
            (accompanied and (each.item.solo or concerto or each.performer.term == "singer"))
            or (each.item.solo and len(found) > 2)
        )
        else each
        for each in found
    ]


def _spell_out(passage: Passage, items: list[Item], at: int, form: Form | None) -> list[Found]:
    item = items[at]
    sense, doubtful = _choose_sense(passage, item, items[max(at - 2, 0) : at + 3], form)
    term = sense.value
    if item.voicing and (item.solo or term == "singer"):
        voices = [
            _VOICES.get(letter, "baritone voice")
            for letter in item.voicing.replace("Bar", "R").replace("Br", "R").replace("z", "")
        ]
        return [Found(Performer(voice, solo=True), item, sense.language, Reason.SHORTHAND) for voice in voices]
    if item.voicing:
        high, low = (any(letter in item.voicing for letter in letters) for letters in ("SMA", "TB"))
        chorus = "mixed chorus" if high and low else "women's chorus" if high else "men's chorus"
        term = term if term.endswith(" chorus") else chorus
        return [
            Found(
                Performer(term, item.count if item.count == 2 else 1, voicing=item.voicing),
                item,
                sense.language,
                Reason.SHORTHAND,
            )
        ]
    if item.size == 2 and term in KEYBOARDS:
        return [Found(Performer(term, hands=4), item, sense.language, Reason.SHORTHAND)]
    if item.size:
        standard = STANDARD_ENSEMBLES.get((term, item.size))
        members = standard or USUAL_ENSEMBLES.get((term, item.size))
        if not members and not is_ensemble(term) and (item.size == 2 or sense.plural):
            members = {term: item.size}
        if members:
            return [
                Found(Performer(*member), item, sense.language, Reason.SHORTHAND, not standard)
                for member in members.items()
            ]
    count = item.count or item.desk or (None if sense.plural and not is_ensemble(term) else 1)
    if is_ensemble(term) and count and (count > 3 or term.endswith(("ensemble", "voices"))):
        count = 1  # "13 winds" and "4 mixed voices" count players, not ensembles
    others = {
        link: tuple(_choose_sense(passage, other, [item], form)[0].value for other in item.others if other.link == link)
        for link in ("doubling", "or")
    }
    alternatives = tuple(dict.fromkeys(other for other in others["or"] if other != term))
    performer = Performer(term, count, item.hands, False, item.optional, others["doubling"], alternatives)
    if item.unnamed:
        return [Found(performer, item, "", Reason.IMPLIED, assumed=True)]
    return [Found(performer, item, sense.language, Reason.COMPANY if doubtful else Reason.WORD, doubtful)]


def _choose_sense(passage: Passage, item: Item, company: list[Item], form: Form | None) -> tuple[Sense, bool]:
    """ "Alto" and "bass" are voices among voices, and instruments among instruments."""
    sung = [sense for sense in item.senses if is_vocal(sense.value)]
    played = [sense for sense in item.senses if not is_vocal(sense.value)]
    if not sung or not played:
        return passage.likeliest(item.senses), False
    plain = [other.senses[0].value for other in company if len({is_vocal(sense.value) for sense in other.senses}) == 1]
    if any(is_vocal(term) and term != "voice" for term in plain):
        return passage.likeliest(sung), False
    in_consort = any(term not in KEYBOARDS and not is_ensemble(term) for term in plain)
    if (form and not form.sung) or (in_consort and not (form and company[0] is item)):
        sense = passage.likeliest(played)
        return sense, sense.value != "viola"
    return passage.likeliest(sung if form else item.senses), True


def _merge(found: list[Found]) -> list[Found]:
    """First and second violin are two violins."""
    merged: dict[tuple[str, bool], Found] = {}
    for each in found:
        slot = each.performer.term, each.item.solo or each.performer.solo
        if earlier := merged.get(slot):
            counts = earlier.performer.count or 0, each.performer.count or 0
            count = max(counts) if each.item.desk or is_ensemble(slot[0]) else sum(counts) if all(counts) else 0
            item = replace(earlier.item, stop=each.item.stop)
            each = earlier._replace(performer=replace(earlier.performer, count=count or None), item=item)
        merged[slot] = each
    return list(merged.values())


def _fill_in(found: list[Found], form: Form | None) -> list[Found]:
    """What "strings", "bass" and a bare plural come to in a piece of that form."""
    terms = {each.performer.term for each in found}
    filled = []
    for each in found:
        term = each.performer.term
        others = sum(other.performer.count or 1 for other in found if other is not each)
        left = form.players - others if form and form.players else 0
        members: dict[str, int] = {}
        certain = False
        if term == STRINGS and left > 0:
            members = STRING_SECTIONS.get(left) or USUAL_ENSEMBLES.get((term, left), {})
            certain = left > 2 and left in STRING_SECTIONS
        elif term == STRINGS and not each.item.size:
            members = {"string orchestra": 1}
        elif (
            term == "bass instrument"
            and left == 1
            and not terms & {"cello", "continuo"}
            and terms & {"violin", "viola"}
        ):
            members = {"cello": 1}
        elif (
            term == "bass instrument"
            and form
            and "sonatas" in form.name.lower()
            and not terms & {*KEYBOARDS, "continuo"}
        ):
            members = {"continuo": 1}
        elif len(found) == 1 and is_ensemble(term):
            members = STANDARD_ENSEMBLES.get((term, left), {})
        elif each.performer.count is None and left > 1 and (len(found) == 1 or left == 2):
            members = {term: left}
        filled += [
            each._replace(
                performer=replace(each.performer, term=name, count=count), reason=Reason.COMPANY, assumed=not certain
            )
            for name, count in members.items()
        ] or [each]
    return filled
