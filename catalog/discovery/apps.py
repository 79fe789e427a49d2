from django.apps import AppConfig

from catalog.records.signals import draft_typed, records_changed


class DiscoveryConfig(AppConfig):
    name = "catalog.discovery"

    def ready(self) -> None:
        from catalog.discovery.search.indexing import follow_change, follow_typing

        records_changed.connect(follow_change)
        draft_typed.connect(follow_typing)
