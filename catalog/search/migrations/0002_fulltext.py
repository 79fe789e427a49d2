"""Triggers keep the full-text index in step with its table, through a restore too.

SQLite drops them if a later migration alters that table, which must then make them again.
"""

from django.db import migrations

COLUMNS = (
    "title contributor date subject identifier class_number description notes series barcode shelf_mark tokens"
).split()
NAMES = ", ".join(COLUMNS)
NEW, OLD = (", ".join(f"{row}.{column}" for column in COLUMNS) for row in ("new", "old"))


def create(apps, schema_editor):
    if schema_editor.connection.vendor != "sqlite":
        return
    # The words are already folded. This tokenizer takes all that is not ASCII for letters, so ♯ and ♭ survive.
    schema_editor.execute(
        f"CREATE VIRTUAL TABLE discovery_fulltext USING fts5({NAMES}, content='discovery_entrytext', "
        "content_rowid='entry_id', tokenize='ascii', columnsize=0)"
    )
    schema_editor.execute(
        "CREATE TRIGGER discovery_text_added AFTER INSERT ON discovery_entrytext BEGIN "
        f"INSERT INTO discovery_fulltext (rowid, {NAMES}) VALUES (new.entry_id, {NEW}); END"
    )
    schema_editor.execute(
        "CREATE TRIGGER discovery_text_removed AFTER DELETE ON discovery_entrytext BEGIN "
        f"INSERT INTO discovery_fulltext (discovery_fulltext, rowid, {NAMES}) VALUES ('delete', old.entry_id, {OLD}); END"
    )


class Migration(migrations.Migration):
    dependencies = [("discovery", "0001_index")]
    operations = [migrations.RunPython(create)]
