from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_save


def _on_saved_name(instance: Any, **_signal: Any) -> None:
    """Matching is slow to load, and most commands save no name."""
    from catalog.matching.stored import index_agents

    index_agents([instance])


class MatchingConfig(AppConfig):
    name = "catalog.matching"

    def ready(self) -> None:
        post_save.connect(_on_saved_name, "records.Agent")
