from django.apps import AppConfig


class ImportingConfig(AppConfig):
    name = "catalog.importing"
    # Stored tables, migrations and backups go by this label.
    label = "exchange"
