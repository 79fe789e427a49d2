"""What an administrator or a supervisor types under Settings."""

import pytest
from django.urls import reverse

from catalog.accounts.models import User
from catalog.administration.setup import setup_token
from catalog.schema.models import Library
from tests.double import ServicesDouble
from tests.running import PASSWORD
from vocab_cache.contact import user_agent
from vocab_cache.live import search_live
from vocab_cache.models import Term

LIBRARY = reverse("administration:library")


def test_the_contact_given_at_set_up_reaches_every_service_and_can_be_changed(db, client, shared, settings):
    form = {"library_name": "Ωδείο\x0b\x01", "base_url": "https://library.example/", "username": "maria"}
    form |= {"password": PASSWORD, "contact": "music@library.example"}
    assert client.post(reverse("administration:setup", args=[setup_token()]), form).status_code == 302
    assert Library.current().name == "Ωδείο"
    with ServicesDouble(shared) as double:
        for name, value in double.settings.items():
            setattr(settings, name, value)
        search_live("agent", "Beethoven")
    agents = {seen.service: seen.headers["User-Agent"] for seen in double.requests}
    assert agents["loc"] == agents["wikidata"] == user_agent()
    assert user_agent().endswith("; music@library.example)")

    assert 'value="music@library.example"' in client.get(LIBRARY).text
    client.post(LIBRARY, {"name": "Conser\x02vatory", "contact": "https://library.example/ω(1)"})
    assert user_agent().endswith("; https://library.example/%CF%89%281%29)")
    assert Library.current().name == "Conservatory"


@pytest.mark.parametrize("wrong", ["the librarian", "ftp://library.example/", "a@b\r\nX-Other: 1"])
def test_a_contact_that_is_no_address_is_refused_and_that_of_the_settings_stays(client_of, settings, wrong):
    settings.CONTACT = "set@library.example"
    assert "Give an email address" in client_of("administrator").post(LIBRARY, {"contact": wrong}).text
    assert user_agent().endswith("; set@library.example)")


def test_a_local_term_that_is_added_again_is_refused_and_the_typing_stays(client_of):
    client, address = client_of("supervisor"), reverse("administration:new-term")
    form = {"list_key": "genre", "label": "Island dances", "type": "instrument"}
    assert client.post(address, form).status_code == 302
    page = client.post(address, form | {"label": "island dances", "label_el": "Νησιώτικα"}).text
    assert "already has “Island dances”" in page
    assert 'value="Νησιώτικα"' in page
    assert Term.objects.filter(label__iexact="Island dances").count() == 1


def test_a_new_password_lifts_a_lock_out_and_no_other_change_does(client, client_of, cataloguer):
    def sign_in(password):
        return client.post("/sign-in/", {"username": "cataloguer", "password": password}).status_code

    assert [sign_in("wrong") for _ in range(5)][-1] == 429
    address, form = reverse("administration:account", args=[cataloguer.pk]), {"username": "cataloguer"}
    form |= {"role": "cataloguer", "is_active": "on", "full_name": "Eleni"}
    client_of("administrator").post(address, form)
    assert (User.objects.get(pk=cataloguer.pk).full_name, sign_in("wrong")) == ("Eleni", 429)
    client_of("administrator").post(address, form | {"password": PASSWORD})
    assert sign_in(PASSWORD) == 302
