from typing import Any

from django.apps import AppConfig

from catalog.editor.signals import page_used


def _on_page_used(**arguments: Any) -> None:
    """The editor is slow to load, and no command needs it."""
    from catalog.title_pages.keeping import keep_with_record

    keep_with_record(**arguments)


class TitlePagesConfig(AppConfig):
    name = "catalog.title_pages"

    def ready(self) -> None:
        page_used.connect(_on_page_used)
