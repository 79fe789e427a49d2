from django.apps import AppConfig

from catalog.records.signals import draft_typed, records_changed


class DiscoveryConfig(AppConfig):
    name = "catalog.discovery"

    def ready(self) -> None:
        from catalog.discovery.search.indexing import follow_change, follow_typing
        from catalog.discovery.search.suspension import suspend_entries
        from catalog.records.field_changes import values_withheld

        records_changed.connect(follow_change)
        draft_typed.connect(follow_typing)
        values_withheld.connect(suspend_entries)
