"""The name in our lists that a printed name stands for."""

import re

from catalog.music.names import Likeness, compare_names
from catalog.music.text import clean, fold
from catalog.records.agents import LONGEST_NAME, find_agents
from catalog.records.models import Resource
from catalog.schema.description import Level, Ref
from vocab_cache.live import search_live
from vocab_cache.search import search_cached

_MOST_READ = 40


def known_name(name: str) -> Ref | None:
    """The one heading that fits. Initials will do among our own names, but the cache is full of strangers."""
    if "," not in name:
        return None
    fitting = [ref for ref in _our_names(name.partition(",")[0]) if compare_names(name, ref.label) == Likeness.SAME]
    for hit in search_cached("agent", _without_dates(name)):
        is_spelled_alike = _without_dates(hit.label) == _without_dates(name)
        if is_spelled_alike and compare_names(name, hit.label) != Likeness.DIFFERENT:
            fitting.append(Ref(hit.label, hit.uri, hit.type))
    if any(map(str.isdigit, name)):
        fitting = [ref for ref in fitting if fold(ref.label) == fold(name)] or fitting
    headings = {fold(ref.label) for ref in fitting}
    return fitting[0] if len(headings) == 1 else None


def ask_for_name(name: str) -> Ref | None:
    """Asks the Library of Congress, whose answer stays in the cache."""
    name = clean(name)[:LONGEST_NAME]
    search_live("agent", _without_dates(name), only="lcnaf")
    return known_name(name)


def _our_names(surname: str) -> list[Ref]:
    names = [Ref(agent.name, agent.path, agent.type) for agent in find_agents(surname)[:_MOST_READ]]
    works = Resource.objects.live().filter(level=Level.WORK, byline__startswith=f"{surname},")
    # One Work for each way of naming, or a Bach with many would hide the others.
    for byline in works.order_by("byline").values_list("byline", flat=True).distinct()[:_MOST_READ]:
        for work in works.filter(byline=byline).select_related("working")[:3]:
            agents = (row.ref("agent") for row in work.draft.rows("contribution"))
            names += [agent for agent in agents if agent and agent.uri]
    return names


def _without_dates(heading: str) -> str:
    return fold(re.split(r"[(\d]", heading)[0])
