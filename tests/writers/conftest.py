import pytest
from django.core.management import call_command

from catalog.schema.install import install_profile
from vocab_cache.shipped import install_shipped_terms


@pytest.fixture(scope="module")
def transactional_db(django_db_setup, django_db_blocker):
    """Unlike pytest-django's, it empties the tables only after the last test, since that takes longer than a test."""
    with django_db_blocker.unblock():
        yield
        call_command("flush", interactive=False, verbosity=0)
        install_profile()
        install_shipped_terms()
