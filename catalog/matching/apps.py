from django.apps import AppConfig
from django.db.models.signals import post_save

from catalog.records.signals import draft_typed, records_changed


class MatchingConfig(AppConfig):
    name = "catalog.matching"

    def ready(self) -> None:
        from catalog.matching.stored import follow_agent, follow_records, follow_typing

        records_changed.connect(follow_records)
        draft_typed.connect(follow_typing)
        post_save.connect(follow_agent, "records.Agent")
