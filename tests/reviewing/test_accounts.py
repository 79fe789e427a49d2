from catalog.accounts.models import User
from catalog.administration.setup import setup_token
from catalog.records.models import Resource
from catalog.schema.models import Library
from tests.running import PASSWORD


def test_the_set_up_link_works_once(library, client):
    link = f"/setup/{setup_token()}/"
    assert client.get("/setup/guessed/").status_code == 404
    form = {"library_name": "Odeio", "base_url": "https://odeio.example", "username": "first", "examples": "on"}
    assert "too common" in client.post(link, form | {"password": "password"}).text
    assert client.post(link, form | {"password": PASSWORD}).url == "/"
    assert (User.objects.get().role, Library.current().base_url) == ("administrator", "https://odeio.example/")
    assert Resource.objects.public().main_resources().count() == 5
    assert (client.get(link).status_code, setup_token()) == (404, "")


def test_five_failed_sign_ins_lock_out_that_name_alone(staff, client):
    for user in staff.values():
        user.set_password(PASSWORD)
        user.save()

    def sign_in(name, password):
        return client.post("/sign-in/", {"username": name, "password": password}).status_code

    assert [sign_in("cataloguer", "wrong") for _ in range(5)] == [200, 200, 200, 200, 429]
    assert (sign_in("cataloguer", PASSWORD), sign_in("supervisor", PASSWORD)) == (429, 302)


def test_an_administrator_adds_an_account_and_ends_anothers_access(staff, client_of):
    administrator, leaver = client_of("administrator"), client_of("cataloguer")
    form = {"username": "new", "role": "supervisor", "password": PASSWORD, "is_active": "on"}
    administrator.post("/settings/accounts/new/", form)
    assert User.objects.get(username="new", role="supervisor").check_password(PASSWORD)
    administrator.post(
        f"/settings/accounts/{staff['cataloguer'].pk}/", {"username": "cataloguer", "role": "cataloguer"}
    )
    assert leaver.get("/records/").url.startswith("/sign-in/")


def test_the_only_administrator_cannot_step_down(staff, client_of):
    form = {"username": "administrator", "role": "cataloguer", "is_active": "on"}
    page = client_of("administrator").post(f"/settings/accounts/{staff['administrator'].pk}/", form)
    assert "only administrator" in page.text


def test_set_up_proposes_the_address_in_use_unless_a_base_was_chosen(db, client):
    link = f"/setup/{setup_token()}/"
    assert "not set up yet" in client.get("/", follow=True).text
    assert 'value="http://localhost:8123/"' in client.get(link, headers={"host": "localhost:8123"}).text
    Library.objects.update(base_url="https://odeio.example/")
    assert 'value="https://odeio.example/"' in client.get(link).text
