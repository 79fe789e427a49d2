"""The languages of the interface, which profile/languages.toml declares."""

from django.conf import settings


def language_choices() -> list[tuple[str, str]]:
    """A function, so that a new language needs no migration."""
    return list(settings.LANGUAGES)


def other_languages() -> list[str]:
    """The codes of all but English."""
    return [code for code, _name in settings.LANGUAGES if code != "en"]
