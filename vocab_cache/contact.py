"""How Partbook introduces itself. Services ask for a way to reach the caller, and some allow less without one."""

from urllib.parse import quote

from django.conf import settings

from catalog import __version__
from vocab_cache.models import Contact


def contact() -> str:
    """An email or web address: the one that the library gave, or else that of the settings."""
    return Contact.objects.values_list("address", flat=True).first() or settings.CONTACT


def save_contact(address: str) -> None:
    Contact.objects.update_or_create(pk=1, defaults={"address": address})


def user_agent() -> str:
    comment = "library cataloguing editor"
    if address := contact():
        # A header holds ASCII alone, and a bracket would end the comment.
        comment += "; " + quote(address, safe=" @:/?#&=+%,;'")
    return f"Partbook/{__version__} ({comment})"
