"""The word index gets the functions and triggers that every word index has. What it holds stays as it is."""

from django.db import migrations

from catalog.database.word_index import WordIndex

COLUMNS = (
    "title contributor date subject identifier class_number description notes series barcode shelf_mark tokens"
).split()


def renew(apps, schema_editor):
    if schema_editor.connection.vendor == "postgresql":
        schema_editor.execute("DROP FUNCTION discovery_matching")
    WordIndex("discovery", "discovery_entrytext", "entry_id", tuple(COLUMNS)).renew(schema_editor)


class Migration(migrations.Migration):
    dependencies = [("discovery", "0006_plain_names")]
    operations = [migrations.RunPython(renew)]
