"""Merging and splitting names. A merge rewrites no record, since every record is read through `Agent.merged_into`."""

from collections.abc import Collection
from typing import Any

from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.database.deadlocks import atomic_with_retries
from catalog.database.locks import lock_until_commit
from catalog.errors import PartbookError
from catalog.records.agents import checked_name, save_agent
from catalog.records.locks import NAMES, lock_resources
from catalog.records.merges.changes import Changes
from catalog.records.merges.merging import check_live
from catalog.records.merges.values import Rows
from catalog.records.models import Agent, Event, MergeOrSplit
from catalog.records.people import Person
from catalog.records.revisions import add_to_history, note_event
from catalog.records.signals import announcing_once
from catalog.schema.description import Ref
from catalog.schema.models import current_profile

_BETWEEN_NOTES = "\n\n"


@atomic_with_retries
@announcing_once()
def merge_names(kept: Agent, other: Agent, author: User) -> MergeOrSplit:
    kept, other = _locked(kept, other)
    if kept == other:
        raise PartbookError(_("Choose two different works, two different editions or two different names."))
    check_live(kept, other)
    named_in = list(Person.of(other).named_in(public=False))
    steps = _absorb(kept, other, [other.name, *other.variants]) | {"earlier": _lead_to(kept, other)}
    merge_or_split = MergeOrSplit.objects.create(kept=kept.path, other=other.path, steps=steps, author=author)
    add_to_history(named_in, Event.Action.MERGED, author, merge_or_split)
    return merge_or_split


@atomic_with_retries
@announcing_once()
def split_name(
    agent: Agent, name: str, records: Collection[int], variants: Collection[str], author: User
) -> MergeOrSplit:
    """The records with those numbers, and those variants, go to a new name."""
    [agent] = _locked(agent)
    check_live(agent)
    lock_resources(records)
    if (name := checked_name(name)) == agent.name:
        raise PartbookError(_("Give the new name something to tell it by, such as its dates."))
    going = [text for text in agent.variants if text in variants or text == name]
    languages = {text: tag for text, tag in agent.languages.items() if text in going}
    new = save_agent(Agent(name=name, type=agent.type, variants=going, languages=languages))
    changes = Changes(Rows(current_profile()))
    changes.retarget(Person.of(agent).uris(), Ref(new.name, new.path, new.type), records)
    if not (touched := changes.save(author)):
        raise PartbookError(_("Choose what goes to the new one."))
    agent.variants = [text for text in agent.variants if text not in going]
    save_agent(agent)
    steps = {"changes": changes.to_json(), "was_a_variant": name in going}
    merge_or_split = MergeOrSplit.objects.create(
        is_split=True, kept=agent.path, other=new.path, steps=steps, author=author
    )
    note_event(touched, Event.Action.SPLIT, author, merge_or_split)
    return merge_or_split


def undo_name_merge(merge_or_split: MergeOrSplit, kept: Agent, other: Agent, author: User) -> None:
    kept, other = _locked(kept, other)
    check_live(kept)
    steps = merge_or_split.steps
    if kept.name in steps["variants"] and steps["heading"] in kept.variants:
        # The heading has since become one of the other's forms, and two people must not share it.
        kept.name = steps["heading"]
    kept.variants = [text for text in kept.variants if text not in steps["variants"]]
    kept.note = _BETWEEN_NOTES.join(part for part in _without_note(kept.note, steps["note"]) if part)
    kept.same_as = "" if kept.same_as == steps["same_as"] else kept.same_as
    _hand_on(merge_or_split, kept)
    other.merged_into = None
    Agent.objects.filter(pk__in=steps["earlier"], merged_into=kept).update(merged_into=other)
    save_agent(other)
    save_agent(kept)
    add_to_history(list(Person.of(other).named_in(public=False)), Event.Action.MERGE_UNDONE, author, merge_or_split)


def undo_name_split(merge_or_split: MergeOrSplit, kept: Agent, other: Agent, author: User) -> None:
    kept, other = _locked(kept, other)
    check_live(kept, other)
    changes = Changes(Rows(current_profile()))
    changes.revert(merge_or_split.steps["changes"])
    touched = changes.save(author)
    _absorb(kept, other, [other.name, *other.variants] if merge_or_split.steps["was_a_variant"] else other.variants)
    _lead_to(kept, other)
    note_event(touched, Event.Action.SPLIT_UNDONE, author, merge_or_split)


def _absorb(kept: Agent, other: Agent, forms: list[str]) -> dict[str, Any]:
    """Returns what it gained. Outside identifiers and see-also links are read from all the merged names."""
    variants = [text for text in dict.fromkeys(forms) if text != kept.name and text not in kept.variants]
    note = "" if other.note in kept.note else other.note
    same_as = "" if kept.same_as else other.same_as
    kept.variants, kept.languages = kept.variants + variants, other.languages | kept.languages
    kept.note, kept.same_as = _BETWEEN_NOTES.join(filter(None, [kept.note, note])), kept.same_as or same_as
    return {"heading": kept.name, "variants": variants, "note": note, "same_as": same_as}


def _lead_to(kept: Agent, other: Agent) -> list[int]:
    earlier = list(other.replaces.values_list("pk", flat=True))
    other.replaces.update(merged_into=kept)
    other.merged_into = kept
    other.save()
    save_agent(kept)
    return earlier


def _hand_on(undone: MergeOrSplit, kept: Agent) -> None:
    """What a later merge would have brought, had this one not brought it first, is now that merge's."""
    for later in undone.later_merges().filter(kept=kept.path):
        other = Agent.objects.get(pk=later.numbers[1])
        other.note = other.note if other.note in undone.steps["note"] else ""
        other.same_as = other.same_as if undone.steps["same_as"] else ""
        gained = _absorb(
            kept, other, [text for text in (other.name, *other.variants) if text in undone.steps["variants"]]
        )
        later.steps |= {name: later.steps[name] + gained[name] for name in ("variants", "note", "same_as")}
        later.save(update_fields=["steps"])


def _without_note(whole: str, added: str) -> list[str]:
    return [part.strip() for part in whole.split(added, 1)] if added else [whole]


def _locked(*agents: Agent) -> list[Agent]:
    lock_until_commit(NAMES)
    return [Agent.objects.get(pk=agent.pk) for agent in agents]
