"""Staff now find records through the search engine's word index, so a save has none to write."""

from django.db import migrations

STATEMENTS = {
    "sqlite": [
        "DROP TRIGGER IF EXISTS records_words_added",
        "DROP TRIGGER IF EXISTS records_words_removed",
        "DROP TRIGGER IF EXISTS records_words_changed",
        "DROP TABLE records_words",
    ],
    "postgresql": ["DROP INDEX records_by_word", "DROP FUNCTION records_words"],
}


def drop_index(apps, schema_editor):
    for statement in STATEMENTS[schema_editor.connection.vendor]:
        schema_editor.execute(statement, None)


class Migration(migrations.Migration):
    dependencies = [("records", "0010_pending_changes")]
    operations = [migrations.RunPython(drop_index), migrations.RemoveField("resource", "search_text")]
