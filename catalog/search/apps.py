from django.apps import AppConfig

from catalog.records.signals import draft_typed, records_changed


class SearchConfig(AppConfig):
    name = "catalog.search"
    # Stored tables, migrations and backups go by this label.
    label = "discovery"

    def ready(self) -> None:
        from catalog.records.field_changes import values_withheld
        from catalog.search.indexing import follow_change, follow_typing
        from catalog.search.suspension import suspend_entries

        records_changed.connect(follow_change)
        draft_typed.connect(follow_typing)
        values_withheld.connect(suspend_entries)
