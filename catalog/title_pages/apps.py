from django.apps import AppConfig


class TitlePagesConfig(AppConfig):
    name = "catalog.title_pages"

    def ready(self) -> None:
        from catalog.editor.assist.making import page_used
        from catalog.title_pages.keeping import keep_with_record

        page_used.connect(keep_with_record)
