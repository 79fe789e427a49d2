from django.apps import AppConfig


class SearchConfig(AppConfig):
    name = "catalog.search"
    # Stored tables, migrations and backups go by this label.
    label = "discovery"
