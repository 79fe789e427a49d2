import pytest
from rdflib import DCTERMS, URIRef

from catalog.errors import PartbookError
from catalog.matching import deciding
from catalog.records.agents import add_agent, agent_for_heading, find_agents, save_agent
from catalog.records.models import Agent
from catalog.records.people import Person, person_for
from catalog.schema.description import Ref
from catalog.search.staff_lookup import outside_headings
from tests.making import BF, LIBRARY, change, exported, graph
from tests.merging.helpers import LC, by, fresh, state, titles_of, work

BEETHOVEN = ("Beethoven, Ludwig van, 1770-1827", LC + "n79107741")


def named(name, **facts):
    return save_agent(Agent(name=name, **facts))


def facts_of(agent):
    agent.refresh_from_db()
    return agent.name, agent.forms, agent.note, agent.same_as, Person.of(agent).uris()


def test_merged_names_are_one_person_with_all_that_each_had(supervisor, client):
    latin = named("Tchaikovsky, Peter", note="Composer.")
    russian = named(
        "Чайковский, Пётр", variants=["Čajkovskij"], languages={"Чайковский, Пётр": "ru"}, note="Born in Votkinsk."
    )
    russian.identifiers.create(uri="https://example.org/people/1")
    brother = named("Tchaikovsky, Modest")
    deciding.relate(russian, brother, "see_also", supervisor)
    work("Seasons", contribution=[by(latin.name), by(russian.name)])
    onegin = work("Onegin", contribution=by(russian.name))
    before = facts_of(latin), facts_of(russian), exported()

    done = deciding.merge(latin, russian, supervisor)
    assert titles_of(latin) == ["Onegin", "Seasons"]
    assert latin.forms == [("Чайковский, Пётр", "ru"), ("Čajkovskij", "")]
    assert latin.note == "Composer.\n\nBorn in Votkinsk."
    assert Person.of(latin).outside_uris() == ["https://example.org/people/1"]
    assert Person.of(brother).see_also(public=True) == [Person.of(latin)]
    assert Person.of(latin).see_also(public=True) == []
    assert list(find_agents("чайковский")) == [latin] == [add_agent(russian.name)]
    assert fresh(onegin.work).byline == latin.name
    assert list(graph().objects(None, BF.agent)) == [LIBRARY[latin.path]] * 2
    assert (LIBRARY[russian.path], DCTERMS.isReplacedBy, LIBRARY[latin.path]) in graph()
    assert client.get(f"/{russian.path}")["Location"] == f"/{latin.path}"

    deciding.undo(done, supervisor)
    assert (facts_of(latin), facts_of(russian), exported()) == before


def test_an_outside_heading_and_a_local_name_become_one_person(supervisor):
    work("Fidelio", contribution=by(*BEETHOVEN))
    work("Egmont", contribution=by("Μπετόβεν"))
    outside = Ref(*BEETHOVEN, "Person")
    assert (person_for(outside).agent, outside_headings("ludwig beeth")) == (None, [outside])
    local = add_agent("Μπετόβεν")
    done = deciding.merge(local, agent_for_heading(outside.uri), supervisor)
    assert (person_for(outside).agent, titles_of(local), outside_headings("ludwig")) == (
        local,
        ["Egmont", "Fidelio"],
        [],
    )
    assert set(graph().objects(None, BF.agent)) == {URIRef(outside.uri)}
    deciding.undo(done, supervisor)
    assert (titles_of(local), local.same_as, person_for(outside).name) == (["Egmont"], "", outside.label)


def test_merges_into_one_name_are_undone_in_any_order_and_keep_later_edits(supervisor):
    kept, second, third = named("One"), named("Two", variants=["Shared"]), named("Three", variants=["Shared"])
    earlier, later = deciding.merge(kept, second, supervisor), deciding.merge(kept, third, supervisor)
    kept.refresh_from_db()
    kept.name, kept.variants = "Two", [*kept.variants, "One", "Typed"]
    save_agent(kept)
    deciding.undo(earlier, supervisor)
    assert facts_of(kept)[:2] == ("One", [("Three", ""), ("Typed", ""), ("Shared", "")])
    deciding.undo(later, supervisor)
    assert facts_of(kept)[1] == [("Typed", "")]


def test_a_chain_of_names_leads_to_its_end(supervisor):
    first, second, third = named("One"), named("Two"), named("Three")
    earlier, later = deciding.merge(second, first, supervisor), deciding.merge(third, second, supervisor)
    assert person_for(Ref("", first.path)).agent == third
    with pytest.raises(PartbookError, match="Undo that first"):
        deciding.undo(earlier, supervisor)
    deciding.undo(later, supervisor)
    assert person_for(Ref("", first.path)).agent == second


def test_merged_names_that_only_drafts_use_are_not_exported(supervisor):
    work("Draft", public=False, contribution=by("One"))
    deciding.merge(add_agent("Two"), add_agent("One"), supervisor)
    assert "agents/" not in exported()


def test_a_name_is_split_by_its_records_and_joined_again(supervisor):
    father = named("Strauss, Johann", variants=["Strauss, Johann, Sohn", "Strauss, Johann, Vater"])
    work("Radetzky", contribution=by(father.name))
    danube = work("Danube", contribution=by(father.name))
    change(danube.work, supervisor, note="Zyzzyva")
    before = state()
    with pytest.raises(PartbookError, match="something to tell it by"):
        deciding.split_name(father, father.name, [danube.work.pk], [], supervisor)
    done = deciding.split_name(
        father, "Strauss, Johann, 1825-1899", [danube.work.pk], ["Strauss, Johann, Sohn"], supervisor
    )
    son = deciding.thing_named(done.other)
    assert (titles_of(father), father.variants) == (["Radetzky"], ["Strauss, Johann, Vater"])
    assert (titles_of(son), son.variants) == (["Danube"], ["Strauss, Johann, Sohn"])
    assert "Zyzzyva" not in exported()
    with pytest.raises(PartbookError, match="not the same"):
        deciding.merge(father, son, supervisor)
    deciding.undo(done, supervisor)
    assert state() == before
    assert facts_of(father)[1] == [("Strauss, Johann, Vater", ""), ("Strauss, Johann, Sohn", "")]
    assert person_for(Ref("", son.path)).agent == father
