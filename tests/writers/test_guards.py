"""On PostgreSQL, changes to different records run side by side, and changes that concern each other take turns."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from uuid import uuid4

import pytest
from django.db import connection, transaction
from django.test import Client

from catalog.accounts.forms import AccountForm
from catalog.accounts.models import Role, User
from catalog.administration.setup import SetupForm, setup_token
from catalog.copies.attaching import attach
from catalog.copies.uploads import PDF, Upload
from catalog.database.configuration import shared_secret_key
from catalog.database.deadlocks import atomic_with_retries
from catalog.errors import PartbookError
from catalog.importing.models import Import
from catalog.importing.running import import_file
from catalog.importing.undoing import ask_to_undo, undo
from catalog.matching import deciding
from catalog.records import deleting, publishing, starting
from catalog.records.agents import add_agent, agent_for_heading, save_agent, version_token_of
from catalog.records.field_changes import delete_field, save_field
from catalog.records.file_access import Access
from catalog.records.followers import catch_up
from catalog.records.locks import lock_resources
from catalog.records.models import Agent, PendingChange, Resource
from catalog.records.record import Record
from catalog.records.revisions import Overtaken
from catalog.records.saving import move_edition, save_edits
from catalog.review import comments, cycle
from catalog.schema.description import Level
from catalog.schema.models import Field
from tests.importing.samples import note, score
from tests.making import change, edits, link, make_record, values
from tests.writers.overlap import on_its_own_connection, overlap, until_done_or_waiting
from vocab_cache.concept import Concept
from vocab_cache.local import add_local_term
from vocab_cache.models import Term
from vocab_cache.store import store_concepts

pytestmark = pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")


@pytest.fixture(autouse=True)
def nothing_pending(transactional_db, worker_away):
    PendingChange.objects.all().delete()


@pytest.fixture(scope="module")
def ann(transactional_db):
    return User.objects.create(username="ann", role=Role.SUPERVISOR)


@pytest.fixture(scope="module")
def ben(transactional_db):
    return User.objects.create(username="ben", role=Role.SUPERVISOR)


@pytest.fixture
def bring(tmp_path):
    def run_import(text, **options):
        path = tmp_path / uuid4().hex
        path.write_text(text)
        run = Import(name=path.name, state=Import.State.RUNNING, **options)
        import_file(run, path, lambda share: None)
        return run

    return run_import


def now(resource):
    return Resource.objects.get(pk=resource.pk)


def typing(resource, author, **written):
    """The save of a page that was opened before either change."""
    return partial(save_edits, resource, edits(resource, **written), author, uuid4().hex, 1)


def two_editions(**options):
    first = make_record(**options)
    return first, make_record(under=first.work, **options)


def lone_work(**written):
    return starting.create(Level.WORK, values(preferred_title="Nonet", **written), None, None)


def by(uri, label="Farrenc, Louise"):
    return {"agent": {"label": label, "uri": uri, "type": "Person"}, "role": "composer"}


def imported(run):
    return Record.of(run.sources.get().resource)


def refusal_of(later):
    assert isinstance(later.exception(), PartbookError)
    return str(later.exception())


# Who does not wait


def test_a_save_completes_while_anothers_transaction_is_open(ann, ben):
    (first, second), other = two_editions(item={"barcode": "1"}), make_record()
    for resource in (other.work, second.instance, first.work, first.items[0]):
        later = overlap(
            typing(first.instance, ann, extent=f"{resource.pk} pages"), typing(resource, ben, note="Seen by Ben")
        )
        assert (later.had_to_wait, later.result()) == (False, [])
        assert now(resource).draft.first("note") == "Seen by Ben"
        first = Record.of(first.instance)


def test_an_edition_is_saved_while_another_of_its_work_is_published(ann, ben):
    first, second = two_editions()
    later = overlap(partial(publishing.publish, first.instance, ann), typing(second.instance, ben, extent="1 score"))
    assert (later.had_to_wait, later.result()) == (False, [])


def test_an_edition_is_saved_while_an_import_adds_another_to_its_work(bring, ann):
    ours = imported(bring(score(1, "Le Bal masqué, opéra")))
    later = overlap(partial(bring, score(2, "Le Bal masqué, opéra")), typing(ours.instance, ann, extent="1 score"))
    assert (later.had_to_wait, later.result(), ours.work.children.count()) == (False, [], 2)


def test_the_worker_indexes_a_record_that_someone_is_saving(ann):
    record = make_record(published=True)
    later = overlap(typing(record.instance, ann, extent="1 score"), catch_up)
    assert (later.had_to_wait, later.result()) == (False, True)


# Saving and publishing


def test_two_saves_of_one_resource_both_stand(ann, ben):
    edition = make_record().instance
    assert overlap(typing(edition, ann, extent="1 score"), typing(edition, ben, note="Worn")).result() == []
    assert (now(edition).draft.first("extent"), now(edition).draft.first("note")) == ("1 score", "Worn")


def test_a_draft_can_be_read_after_an_autosave_has_replaced_the_revision(ann):
    edition = change(make_record().instance, ann, extent="1 sc")
    read_before = now(edition)
    change(edition, ann, extent="1 score")
    assert read_before.draft.first("extent") == "1 score"


def test_typing_in_the_work_keeps_back_a_publisher_who_has_not_seen_it(ann, ben):
    work = make_record(published=True).work
    record = make_record(under=work)
    publish = partial(publishing.publish, record.instance, ben, seen=record.version_token)
    assert isinstance(overlap(typing(record.work, ann, history="Unchecked"), publish).exception(), Overtaken)
    assert not now(record.instance).is_public


def test_typing_while_the_work_is_being_published_stays_a_draft(ann, ben):
    record = make_record()
    work = change(record.work, ann, history="Checked")
    overlap(partial(publishing.publish, record.instance, ben), typing(work, ann, history="Unchecked")).result()
    work = now(work)
    assert (work.describe(work.published).first("history"), work.draft.first("history")) == ("Checked", "Unchecked")


def test_two_editions_of_a_new_work_are_published_at_once(ann, ben):
    first, second = two_editions()
    publish = partial(publishing.publish, second.instance, ben, seen=second.version_token)
    assert overlap(partial(publishing.publish, first.instance, ann), publish).result().instance.is_public


def test_withdrawing_the_last_two_editions_withdraws_the_work(ann, ben):
    first, second = two_editions(published=True)
    overlap(partial(publishing.withdraw, first.instance, ann), partial(publishing.withdraw, second.instance, ben))
    assert now(first.work).withdrawn


def test_a_work_stays_public_for_an_edition_that_is_just_being_published(ann, ben):
    old = make_record(published=True)
    new = make_record(under=old.work)
    overlap(partial(publishing.publish, new.instance, ann), partial(publishing.withdraw, old.instance, ben)).result()
    assert [now(one).is_public for one in (old.work, old.instance, new.instance)] == [True, False, True]


def test_two_scans_that_are_attached_at_once_both_stay(ann, ben):
    [copy] = make_record(item={"barcode": "2"}).items
    first, second = (partial(attach, copy, "scan", Upload(data, PDF), "", Access.STAFF, ann) for data in (b"1", b"2"))
    overlap(first, second).result()
    assert len(now(copy).draft.rows("scan")) == 2


# Parents, the bin and merges


def test_nothing_is_put_under_a_work_that_is_going_to_the_bin(ann, ben):
    one, other, edition = lone_work(), lone_work(), make_record().instance
    adding = overlap(partial(deleting.delete, one, ann), partial(starting.start_edition, one, {}, ben))
    moving = overlap(partial(deleting.delete, other, ann), partial(move_edition, edition, other, ben))
    assert refusal_of(adding) == refusal_of(moving) == "This record is in the bin. Take it out to change it."


def test_a_work_that_is_gaining_an_edition_is_not_deleted(ann, ben):
    work = lone_work()
    later = overlap(partial(starting.start_edition, work, {}, ann), partial(deleting.delete, work, ben))
    assert refusal_of(later).startswith("It cannot be deleted while these depend on it")


def test_a_copy_that_is_being_added_goes_to_the_bin_with_its_edition(ann, ben):
    edition = make_record().instance
    overlap(partial(starting.start_copy, edition, ann), partial(deleting.delete, edition, ben)).result()
    assert edition.children.get().deleted_at


def test_a_merge_takes_along_the_copy_and_the_typing_that_are_being_saved(ann, ben):
    kept, other = make_record(), make_record()

    def add_and_type():
        starting.start_copy(other.instance, ann)
        change(other.work, ann, history="Typed just now")

    overlap(add_and_type, partial(deciding.merge, kept.instance, other.instance, ben)).result()
    assert (kept.instance.children.count(), now(kept.work).draft.first("history")) == (1, "Typed just now")


def test_what_is_being_merged_away_takes_no_copy(ann, ben):
    kept, other = make_record().instance, make_record().instance
    later = overlap(partial(deciding.merge, kept, other, ann), partial(starting.start_copy, other, ben))
    assert refusal_of(later).startswith("This record has been merged into")


def test_a_circle_is_not_closed_from_both_ends_at_once(ann, ben):
    one, other = lone_work(), lone_work()
    later = overlap(typing(one, ann, part_of=link(other)), typing(other, ben, part_of=link(one)))
    assert "would lead in a circle" in refusal_of(later)


def test_a_merge_and_a_link_do_not_close_a_circle_together(ann, ben):
    top, middle = lone_work(), lone_work()
    above_middle, bottom = lone_work(part_of=link(top)), lone_work(part_of=link(middle))
    later = overlap(typing(middle, ann, part_of=link(above_middle)), partial(deciding.merge, top, bottom, ben))
    assert "would then lead in a circle" in refusal_of(later)


def test_a_change_that_loses_a_deadlock_starts_again():
    one, other, attempts = lone_work(), lone_work(), []

    @atomic_with_retries
    def against_the_order():
        attempts.append(len(attempts))
        with connection.cursor() as cursor:
            cursor.execute("SET LOCAL deadlock_timeout = '300ms'")
        lock_resources([other.pk])
        lock_resources([one.pk])

    with ThreadPoolExecutor(1) as pool, transaction.atomic():
        lock_resources([one.pk])
        later = pool.submit(on_its_own_connection, against_the_order)
        until_done_or_waiting(later)
        lock_resources([other.pk])
    assert (later.result(), attempts) == (None, [0, 1])


# A double click


def test_a_form_that_is_sent_twice_starts_one_record(ann):
    before, start = Resource.objects.count(), partial(starting.once, uuid4(), lone_work)
    overlap(start, start).result()
    assert Resource.objects.count() == before + 1


def test_each_step_of_a_review_is_taken_once(ann, ben):
    record = make_record()
    submit = partial(cycle.submit, record.instance, ann)
    comment = partial(comments.add_comment, record.instance, "main_title", "Check it", ben)
    send_back = partial(cycle.send_back, record.instance, ben, "Not yet")
    approve = partial(cycle.approve, record.instance, ben, record.version_token)
    for step in (submit, comment, send_back, submit, approve):
        overlap(step, step).result()
    history = record.instance.events.order_by("pk").values_list("action", flat=True)
    assert (list(history), record.instance.comments.count()) == (["submitted", "returned", "submitted", "published"], 1)


def test_a_merge_and_its_undoing_are_each_done_once(ann):
    kept, other = lone_work(), lone_work()
    merges = [partial(deciding.merge, now(kept), now(other), ann) for _click in range(2)]
    undo_it = partial(deciding.undo, overlap(*merges).result(), ann)
    overlap(undo_it, undo_it).result()
    assert list(kept.events.order_by("pk").values_list("action", flat=True)) == ["merged", "merge_undone"]


def test_a_review_ends_when_two_people_take_back_its_last_two_changes(ann, ben):
    record = make_record(published=True)
    work, edition = change(record.work, ann, history="Wrong"), change(record.instance, ann, extent="Wrong")
    cycle.submit(edition, ann)
    overlap(typing(work, ann, history=[]), typing(edition, ben, extent=[])).result()
    assert not edition.submissions.active()


# Names, terms and fields


def test_a_name_is_made_once(bring):
    lone_work(contribution=by("https://example.org/mayer", "Mayer, Emilie"))
    adopt = partial(agent_for_heading, "https://example.org/mayer")
    overlap(adopt, adopt).result()
    overlap(partial(add_agent, "Smyth, Ethel"), partial(add_agent, "Smyth, Ethel")).result()
    overlap(partial(add_agent, "Beach, Amy"), partial(bring, score(3, "Gaelic", composer="Beach, Amy"))).result()
    assert Agent.objects.filter(name__in=["Mayer, Emilie", "Smyth, Ethel", "Beach, Amy"]).count() == 3


def test_a_term_is_stored_once():
    store = partial(store_concepts, [Concept("https://example.org/serpent", "lcmpt", "sea serpent")])
    overlap(store, store).result()
    add = partial(add_local_term, "genre", "Bell music")
    overlap(add, add).result()
    assert Term.objects.filter(label__in=["sea serpent", "Bell music"], is_shipped=False).count() == 2


def test_a_names_form_does_not_undo_a_change_that_is_being_saved(ann):
    agent, client = add_agent("Bonis, Mel"), Client()
    client.force_login(ann, "django.contrib.auth.backends.ModelBackend")
    form = {"name": "Bonis, Mélanie", "type": "Person", "seen": version_token_of(agent)}
    with_a_note = partial(deciding.merge, agent, save_agent(Agent(name="Bonis, M.", note="Composer.")), ann)
    later = overlap(with_a_note, partial(client.post, f"/settings/names/{agent.pk}/", form))
    assert "This name changed after you opened it" in later.result().text


@pytest.mark.parametrize("order", [1, -1])
def test_a_new_wording_reaches_the_record_that_is_just_taking_the_name(ann, order):
    agent, work = add_agent(f"Holmes, A. {order}"), lone_work()
    save = typing(work, ann, contribution=by(agent.path, agent.name))
    agent.name = "Holmès, Augusta"
    overlap(*[save, partial(save_agent, agent)][::order]).result()
    catch_up()
    assert now(work).byline == "Holmès, Augusta"


def local_field(name):
    field = Field(names={"en": name}, levels=["instance"], kind="text")
    field.save()
    return field


def test_a_value_that_is_being_published_is_withheld_when_its_field_becomes_staff_only(ann):
    field = local_field("Price")
    edition = make_record(instance={"main_title": "Trio", field.key: "12 pounds"}).instance
    field.staff_only = True
    overlap(partial(publishing.publish, edition, ann), partial(save_field, field)).result()
    assert PendingChange.objects.filter(number=edition.pk, withheld=True)


def test_a_field_is_either_deleted_or_given_its_first_value(ann):
    used, deleted, edition = local_field("Donor"), local_field("Lender"), make_record().instance
    later = overlap(typing(edition, ann, **{used.key: "A friend"}), partial(delete_field, used))
    assert "cannot be deleted" in refusal_of(later)
    later = overlap(partial(delete_field, deleted), typing(edition, ann, **{deleted.key: "A friend"}))
    assert refusal_of(later) == "This field has just been deleted from the catalogue."


# Imports


def test_an_import_waits_for_a_save_and_leaves_what_was_typed(bring, ann):
    edition = imported(bring(score(4, "Cavatina"))).instance
    later_file = score(4, "Cavatina", note("From the file"), "=300  \\\\$a1 score")
    overlap(typing(edition, ann, note="Typed here"), partial(bring, later_file)).result()
    assert (now(edition).draft.texts("note"), now(edition).draft.first("extent")) == (["Typed here"], "1 score")


@pytest.mark.parametrize("fate", ["binned", "merged", "withdrawn"])
def test_an_import_follows_what_becomes_of_the_work_that_it_meant_to_join(bring, ann, fate):
    title, composer = "Les Italiennes, opéra", f"{fate.title()}, Anna"
    ours = imported(bring(score(f"{fate}1", title, composer=composer), publish=True))
    kept = make_record(published=True).work
    changes = {
        "binned": partial(deleting.delete, ours.instance, ann),
        "merged": partial(deciding.merge, kept, ours.work, ann),
        "withdrawn": partial(publishing.withdraw, ours.instance, ann),
    }
    later = overlap(changes[fate], partial(bring, score(f"{fate}2", title, composer=composer), publish=True))
    added = imported(later.result())
    assert added.work.deleted_at is None
    assert (added.work == kept) == (fate == "merged")
    assert added.instance.is_public == added.work.is_public == (fate != "withdrawn")


def test_undoing_an_import_leaves_the_record_that_someone_is_saving(bring, ann):
    run = bring(score(5, "Air russe"))
    edition = imported(run).instance
    ask_to_undo(run, ann)

    def save_and_be_overtaken_by_a_later_revision():
        change(edition, ann, extent="1 score")
        with ThreadPoolExecutor(1) as pool:
            pool.submit(on_its_own_connection, partial(starting.create, Level.WORK, {}, ann, None)).result()

    overlap(save_and_be_overtaken_by_a_later_revision, partial(undo, run, lambda share: None)).result()
    assert (now(edition).deleted_at, now(edition.parent).deleted_at) == (None, None)


# Accounts


def valid(form):
    assert form.is_valid(), form.errors
    return form


def test_one_link_makes_one_administrator_and_the_last_one_stays():
    token, given = setup_token(), {"library_name": "Ours", "base_url": "https://library.example/"}
    forms = [valid(SetupForm(given | {"username": name, "password": "a long phrase"})) for name in ("cleo", "dora")]
    assert overlap(*(partial(form.complete, token) for form in forms)).exception()
    assert User.objects.with_role(Role.ADMINISTRATOR).count() == 1

    User.objects.create(username="edith", role=Role.ADMINISTRATOR)
    both = User.objects.with_role(Role.ADMINISTRATOR)
    forms = [valid(AccountForm({"username": one.username, "role": "supervisor"}, instance=one)) for one in both]
    assert refusal_of(overlap(*(form.save for form in forms))).startswith("This is the only administrator")


def test_two_accounts_do_not_get_one_name():
    given = {"role": "cataloguer", "password": "a long phrase"}
    forms = [valid(AccountForm(given | {"username": name})) for name in ("fanny", "Fanny")]
    assert refusal_of(overlap(*(form.save for form in forms))) == "There is already an account with this name."


def test_two_servers_that_start_at_once_agree_on_the_secret_key():
    make_key = shared_secret_key.__wrapped__
    assert overlap(make_key, make_key).result() == make_key()
