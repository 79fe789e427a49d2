"""Settings from two tabs, and the names and the deletion of local fields."""

import pytest
from lxml import html

from catalog.accounts.models import User
from catalog.records.publishing import publish
from catalog.schema.models import Field, Library, current_profile
from tests.making import change, make_record
from vocab_cache.local import add_local_term


@pytest.fixture
def administrator(client_of):
    return client_of("administrator")


class Tab:
    """Sends its page's form as a browser would, with all that the page was given."""

    def __init__(self, client, address):
        self.client, self.address = client, address
        self.form = html.fromstring(client.get(address).text).xpath("//main//form")[0]
        for empty in self.form.xpath(".//input[not(@value) and @type != 'checkbox']"):
            empty.set("value", "")

    def save(self, **changes):
        for name, value in changes.items():
            self.form.fields[name] = value
        data = {}
        for name, value in self.form.form_values():
            data.setdefault(name, []).append(value)
        assert self.client.post(self.address, data).status_code == 302


def two_tabs(client, address):
    return Tab(client, address), Tab(client, address)


def add_field(client, name, **more):
    form = {"name_en": name, "level": "instance", "kind": "text", "list_key": "local"}
    return client.post("/settings/fields/new/", form | more)


def test_changes_to_the_fields_from_two_tabs_both_hold(administrator):
    first, second = two_tabs(administrator, "/settings/fields/")
    first.save(**{"isbn": "hidden", "staff-only": ["barcode"]})
    second.save(**{"ismn": "required", "staff-only": ["note"]})
    profile = current_profile()
    assert (profile["isbn"].usage, profile["ismn"].usage) == ("hidden", "required")
    assert profile.staff_only_keys == {"barcode", "note"}

    first, second = two_tabs(administrator, "/settings/fields/")
    first.save(**{"isbn": "optional", "staff-only": ["note"]})
    second.save()
    assert (current_profile()["isbn"].usage, current_profile().staff_only_keys) == ("optional", {"note"})


def test_changes_to_the_library_from_two_tabs_both_hold(administrator):
    for approval in (True, False):
        first, second = two_tabs(administrator, "/settings/")
        first.save(self_approval=approval)
        second.save(name=f"Library {approval}")
        assert (Library.current().name, Library.current().self_approval) == (f"Library {approval}", approval)


def test_an_older_tab_does_not_give_an_account_its_role_back(administrator, supervisor):
    first, second = two_tabs(administrator, f"/settings/accounts/{supervisor.pk}/")
    first.save(role="cataloguer", is_active=False)
    second.save(full_name="Ann Roe")
    account = User.objects.get(pk=supervisor.pk)
    assert (account.role, account.is_active, account.full_name) == ("cataloguer", False, "Ann Roe")


def test_changes_to_a_term_from_two_tabs_both_hold(administrator):
    term = add_local_term("subject", "Rebetiko")
    first, second = two_tabs(administrator, f"/settings/terms/{term.pk}/")
    first.save(label_el="Ρεμπέτικο")
    second.save(note="Urban songs")
    term.refresh_from_db()
    assert (term.labels, term.note) == ({"el": "Ρεμπέτικο"}, "Urban songs")


def test_an_older_tab_does_not_make_a_local_field_public_again(administrator):
    add_field(administrator, "Price")
    first, second = two_tabs(administrator, "/settings/fields/custom_price/")
    first.save(staff_only=True)
    second.save(name_el="Τιμή")
    field = Field.objects.get(key="custom_price")
    assert (field.staff_only, field.names["el"]) == (True, "Τιμή")


@pytest.mark.parametrize(
    "names",
    [{"name_en": " price  PAID."}, {"name_en": "Cost", "name_el": "ΤΙΜΗ"}, {"name_en": "Τιμή"}, {"name_en": "Barcode"}],
)
def test_a_field_cannot_take_the_name_of_another(administrator, names):
    add_field(administrator, "Price paid", name_el="Τιμή")
    answer = add_field(administrator, "", what_en="As typed", **names)
    assert "There is already a field called" in answer.text
    assert "As typed" in answer.text
    assert Field.objects.filter(origin="local").count() == 1


def test_a_sign_tells_two_names_apart(administrator):
    assert [add_field(administrator, name).status_code for name in ("Price (€)", "Price ($)")] == [302, 302]


def test_twins_from_an_earlier_release_can_be_renamed_and_keep_their_values(administrator, client):
    for _twin in range(2):
        Field(names={"en": "Donor"}, levels=["instance"], kind="text").save()
    edition = make_record(instance={"main_title": "Airs", "custom_donor_2": "A bequest"}, published=True).instance
    Tab(administrator, "/settings/fields/custom_donor_2/").save(what_en="Who gave it")
    Tab(administrator, "/settings/fields/custom_donor_2/").save(name_en="Given by")
    page = client.get(f"/{edition.path}").text
    assert page.index("Given by") < page.index("A bequest")


def test_a_local_field_can_be_deleted_only_while_no_revision_has_it(administrator, supervisor):
    def delete(key):
        return administrator.post(f"/settings/fields/{key}/delete/", follow=True).text

    for name in ("Donor", "Don"):
        add_field(administrator, name)
    note = 'It says "custom_don": [nothing]'
    edition = make_record(instance={"main_title": "Airs", "custom_donor": "A bequest", "note": note}).instance
    assert f"“Airs” ({edition.identifier}) has a value in it" in delete("custom_donor")
    publish(change(edition, supervisor, custom_donor=[]), supervisor)
    assert "now or in its history" in delete("custom_donor")
    assert "The field is deleted" in delete("custom_don")
    assert "Only a local field" in delete("isbn")
    assert {"custom_donor", "custom_don", "isbn"} & set(current_profile().fields) == {"custom_donor", "isbn"}
