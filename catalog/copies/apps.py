from django.apps import AppConfig

from catalog.records.signals import records_changed


class CopiesConfig(AppConfig):
    name = "catalog.copies"

    def ready(self) -> None:
        from catalog.copies.shelves import reshelve
        from catalog.copies.store import note_copies_below

        records_changed.connect(reshelve)
        records_changed.connect(note_copies_below)
