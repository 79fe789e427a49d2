"""Telling a catalogue from the blank one that any command makes when it is sent to the wrong place."""

from django.conf import settings

from catalog.accounts.models import User
from catalog.database.configuration import location
from catalog.database.presence import has_rows
from catalog.records.models import Agent, Resource
from vocab_cache.models import Copy


def absence() -> str:
    """Says so if nobody has ever put anything into the catalogue."""
    if has_rows(Resource, Agent, User, Copy):
        return ""
    return f"There is no catalogue in {location()}, or none that has been used. {_advice()}"


def lack_of_records() -> str:
    """Says so if the catalogue has never had a record."""
    if has_rows(Resource):
        return ""
    return absence() or f"The catalogue in {location()} has no records. {_advice()}"


def _advice() -> str:
    return f"Is {'DATABASE_URL' if settings.DATABASE_URL else 'PARTBOOK_DATA'} right?"
