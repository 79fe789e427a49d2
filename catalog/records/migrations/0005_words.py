"""An index of the words in Resource.search_text. See `records.words`.

SQLite drops the triggers if a later migration alters that table, which must then make them again.
"""

from django.db import migrations

ADD = "INSERT INTO records_words (rowid, search_text) SELECT new.id, new.search_text WHERE new.search_text <> '';"
REMOVE = (
    "INSERT INTO records_words (records_words, rowid, search_text) "
    "SELECT 'delete', old.id, old.search_text WHERE old.search_text <> '';"
)
STATEMENTS = {
    "sqlite": [
        # The words are already folded. This tokenizer takes all that is not ASCII for letters, so ♯ and ♭ survive.
        "CREATE VIRTUAL TABLE records_words USING fts5(search_text, content='records_resource', content_rowid='id', "
        "tokenize='ascii', detail=none, columnsize=0)",
        "INSERT INTO records_words (rowid, search_text) SELECT id, search_text FROM records_resource WHERE search_text <> ''",
        f"CREATE TRIGGER records_words_added AFTER INSERT ON records_resource BEGIN {ADD} END",
        f"CREATE TRIGGER records_words_removed AFTER DELETE ON records_resource BEGIN {REMOVE} END",
        f"CREATE TRIGGER records_words_changed AFTER UPDATE OF search_text ON records_resource BEGIN {REMOVE} {ADD} END",
    ],
    "postgresql": [
        # A tsvector holds a megabyte, in words of two kilobytes. The cost keeps the planner to the index.
        """CREATE FUNCTION records_words(whole text) RETURNS tsvector LANGUAGE plpgsql IMMUTABLE COST 5000 AS $$ BEGIN
            RETURN array_to_tsvector(ARRAY(
                SELECT left(word, 100) FROM unnest(string_to_array(left(whole, 200000), ' ')) AS word WHERE word <> ''
            ));
        END $$""",
        "CREATE INDEX records_by_word ON records_resource USING gin (records_words(search_text)) "
        "WITH (gin_pending_list_limit = 512)",
    ],
}


def create(apps, schema_editor):
    for statement in STATEMENTS[schema_editor.connection.vendor]:
        schema_editor.execute(statement, None)


class Migration(migrations.Migration):
    dependencies = [("records", "0004_outdated")]
    operations = [migrations.RunPython(create)]
