"""While the worker is away, what readers have lost shows nowhere, and stale entries break no page."""

import pytest
from django.core.management import call_command

from catalog.records.agents import add_agent
from catalog.records.deleting import delete
from catalog.records.field_changes import save_field
from catalog.records.followers import catch_up
from catalog.records.merges.merging import merge
from catalog.records.merges.names import merge_names
from catalog.records.models import PendingChange
from catalog.records.publishing import publish, withdraw
from catalog.records.saving import move_edition
from catalog.schema.models import Field
from catalog.search.query import Search
from catalog.search.search_run import editions_found
from tests.making import make_record

# Each tells of the nocturne with a word that is not in its address.
TELLING = {
    "/catalogue/": ("Zephyr", "Quillfeather", "Moonflowers", "F♯ minor", "2 works"),
    "/catalogue/?q=zeph*&sort=-date": ("Zephyr",),
    "/catalogue/?q=zephir": ("zephyr",),
    "/catalogue/?subject=moonflowers": ("Moonflowers",),
    "/catalogue/facets/contributor/": ("Quillfeather",),
    "/catalogue/facets/subject/?find=moon": ("Moonflowers",),
    "/catalogue/suggestions/?q=zep": ("Zephyr",),
    "/catalogue/suggestions/?q=quill": ("Quillfeather",),
    "/catalogue/browse/names/": ("Quillfeather", "Federkiel"),
    "/catalogue/browse/subjects/": ("Moonflowers",),
    "/catalogue/browse/titles/": ("Zephyr",),
    "/catalogue/browse/titles/?title=zephyr+nocturne": ("Zephyr",),
    "/catalogue/list/": ("Zephyr",),
    "/terms/?label=moonflowers": ("Zephyr", "Moonflowers"),
}


def credited(agent, role="composer"):
    return {"agent": {"label": agent.name, "uri": agent.path}, "role": role}


@pytest.fixture
def composer(library):
    agent = add_agent("Quillfeather, Ada")
    agent.variants = ["Federkiel, Ada"]
    agent.save()
    return agent


@pytest.fixture
def nocturne(composer):
    work = {
        "preferred_title": "Zephyr nocturne",
        "contribution": credited(composer),
        "subject": {"term": {"label": "Moonflowers"}},
        "key": "F♯ minor",
    }
    return make_record(work, {"main_title": "Zephyr nocturne"}, {"location": "Vault"}, published=True)


@pytest.fixture
def studies(library):
    return make_record({"contribution": credited(add_agent("Czerny, Carl"))}, published=True)


@pytest.fixture
def told(client, composer):
    """The places that tell of the nocturne."""

    def places():
        found = set()
        for address, words in (TELLING | {f"/{composer.path}": ("Zephyr", "Quillfeather")}).items():
            answer = client.get(address)
            assert answer.status_code in (200, 404), address
            found |= {(address, word) for word in words if word in answer.text}
        return found

    return places


@pytest.mark.parametrize("take_away", [withdraw, delete])
def test_a_record_that_is_taken_away_shows_nowhere(nocturne, studies, supervisor, told, worker_away, take_away):
    assert told() >= {(address, word) for address, words in TELLING.items() for word in words}
    take_away(nocturne.main_resource, supervisor)
    assert told() == set()
    assert PendingChange.objects.exists()


def test_the_command_leaves_out_a_withdrawn_record(nocturne, studies, supervisor, worker_away, capfdbinary):
    withdraw(nocturne.main_resource, supervisor)
    assert editions_found(Search()) == [studies.main_resource.pk]
    call_command("search", "zephyr")
    assert capfdbinary.readouterr().out == b""


def test_a_value_that_becomes_staff_only_shows_nowhere(nocturne, studies, told, worker_away):
    field = Field.objects.get(key="subject")
    field.staff_only = True
    save_field(field)
    assert "Moonflowers" not in {word for _address, word in told()}
    assert editions_found(Search("moonflowers")) == []
    catch_up()
    assert editions_found(Search("zephyr")) == [nocturne.main_resource.pk]


def test_a_binned_copy_is_not_found_by_its_place(nocturne, supervisor, client, worker_away):
    assert "Vault" in client.get("/catalogue/").text
    delete(nocturne.items[0], supervisor)
    assert "Vault" not in client.get("/catalogue/").text


@pytest.mark.parametrize("level", ["work", "main_resource"])
def test_what_is_merged_away_is_not_linked_to(nocturne, studies, supervisor, client, told, worker_away, level):
    gone = getattr(nocturne, level)
    assert f'"/{gone.path}"' in client.get("/catalogue/").text
    merge(getattr(studies, level), gone, supervisor)
    told()
    for address in TELLING:
        assert f'"/{gone.path}"' not in client.get(address).text, address


def test_a_merged_name_leads_to_the_one_that_was_kept(nocturne, composer, supervisor, client, told, worker_away):
    kept = add_agent("Lovelace, Ada")
    merge_names(kept, composer, supervisor)
    for address in TELLING:
        assert client.get(address).status_code == 200, address
    assert client.get("/catalogue/").context["results"][0].composer == kept.name
    assert "Zephyr" in client.get(f"/{composer.path}", follow=True).text


def test_a_moved_edition_is_still_listed(nocturne, studies, supervisor, client, told, worker_away):
    move_edition(nocturne.main_resource, studies.work, supervisor)
    publish(nocturne.main_resource, supervisor)
    told()
    assert f'"/{nocturne.main_resource.path}"' in client.get("/catalogue/").text


def test_a_deleted_draft_is_left_out_of_the_staffs_results(supervisor, client_of, request):
    kept, binned = (make_record({"preferred_title": title}) for title in ("Aubade", "Berceuse"))
    request.getfixturevalue("worker_away")
    delete(binned.main_resource, supervisor)
    results = client_of("supervisor").get("/catalogue/?status=draft").context["results"]
    assert [result.title for result in results] == [kept.work.title]
