"""A generated column holds each text's words, so it is right after a restore too. See `search.fulltext`."""

from django.db import migrations

COLUMNS = (
    "title contributor date subject identifier class_number description notes series barcode shelf_mark tokens"
).split()
# The words are already folded, so PostgreSQL's parser and dictionaries are left out.
# A tsvector holds a megabyte, in words of two kilobytes.
WORDS = """
CREATE FUNCTION discovery_words(whole text) RETURNS tsvector LANGUAGE plpgsql IMMUTABLE AS $$ BEGIN
    RETURN array_to_tsvector(CASE WHEN octet_length(whole) > 500000 THEN ARRAY['§unindexed'] ELSE ARRAY(
        SELECT left(word, 100) FROM unnest(string_to_array(whole, ' ')) AS word WHERE word <> ''
    ) END);
END $$
"""


def create(apps, schema_editor):
    if schema_editor.connection.vendor != "postgresql":
        return
    whole = " || ' ' || ".join(COLUMNS)
    schema_editor.execute(WORDS)
    schema_editor.execute(
        f"ALTER TABLE discovery_entrytext ADD words tsvector GENERATED ALWAYS AS (discovery_words({whole})) STORED"
    )
    # Every search reads all of the list of pending additions, so it is kept short.
    schema_editor.execute(
        "CREATE INDEX discovery_fulltext ON discovery_entrytext USING gin (words) WITH (gin_pending_list_limit = 512)"
    )


class Migration(migrations.Migration):
    dependencies = [("discovery", "0002_fulltext")]
    operations = [migrations.RunPython(create)]
