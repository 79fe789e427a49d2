from pathlib import Path

from django.db import connection
from django.db.models import Model


def has_rows(*models: type[Model]) -> bool:
    """Whether any of them has a row. It creates nothing, and needs neither the database nor its tables."""
    if connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).is_file():
        return False
    tables = connection.introspection.table_names()
    return any(model._meta.db_table in tables and model._base_manager.exists() for model in models)
