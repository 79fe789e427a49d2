"""PostgreSQL's index learns each word's column and the word after it. See `search.fulltext`.

It gets a table of its own, whose rows are a few bytes wide, because a search visits every row that it finds.
"""

from django.db import migrations

COLUMNS = (
    "title contributor date subject identifier class_number description notes series barcode shelf_mark tokens"
).split()
# A tsvector holds a megabyte, in keys of two kilobytes. In the last column only a compound's parts make phrases.
KEYS = """
CREATE FUNCTION discovery_keys(texts text[]) RETURNS tsvector LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE keys text[] := '{}'; words text[]; letter text; value text;
BEGIN
    IF octet_length(array_to_string(texts, ' ')) > 200000 THEN
        RETURN array_to_tsvector(ARRAY['§unindexed']);
    END IF;
    FOR place IN 1..11 LOOP
        letter := chr(96 + place);
        FOREACH value IN ARRAY string_to_array(texts[place], '¦') LOOP
            words := array_remove(string_to_array(value, ' '), '');
            CONTINUE WHEN cardinality(words) = 0;
            keys := keys || left(letter || '¦' || value || '¦ ', 100);
            FOR here IN 1..cardinality(words) LOOP
                keys := keys || left(letter || words[here] || ' ' || coalesce(words[here + 1] || ' ', ''), 100);
            END LOOP;
        END LOOP;
    END LOOP;
    words := string_to_array(texts[12], ' ');
    FOR here IN 1..cardinality(words) LOOP
        value := CASE WHEN words[here] NOT LIKE '§%' AND words[here + 1] NOT LIKE '§%' THEN words[here + 1] || ' ' END;
        keys := keys || left('l' || words[here] || ' ' || coalesce(value, ''), 100);
    END LOOP;
    RETURN array_to_tsvector(keys);
END $$
"""
KEYS_OF_EACH = f"SELECT entry_id, discovery_keys(ARRAY[{', '.join(COLUMNS)}])"
FOLLOW = f"""
CREATE FUNCTION discovery_follow_texts() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    CASE TG_OP
        WHEN 'INSERT' THEN INSERT INTO discovery_fulltext {KEYS_OF_EACH} FROM added;
        WHEN 'DELETE' THEN DELETE FROM discovery_fulltext WHERE entry_id = OLD.entry_id;
        ELSE TRUNCATE discovery_fulltext;
    END CASE;
    RETURN NULL;
END $$
"""
# For a common word the planner would read every row's keys, and so would an index scan that ran out of memory.
MATCHING = """
CREATE FUNCTION discovery_matching(query tsquery) RETURNS bigint[] LANGUAGE sql STABLE
SET enable_seqscan = off SET work_mem = '64MB'
AS 'SELECT ARRAY(SELECT entry_id FROM discovery_fulltext WHERE keys @@ query)'
"""
TRIGGER = "CREATE TRIGGER discovery_text_{} AFTER {} ON discovery_entrytext {} EXECUTE FUNCTION discovery_follow_texts()"
STATEMENTS = [
    "ALTER TABLE discovery_entrytext DROP words",
    "DROP FUNCTION discovery_words",
    KEYS,
    "CREATE TABLE discovery_fulltext (entry_id bigint PRIMARY KEY, keys tsvector NOT NULL) WITH (toast_tuple_target = 128)",
    "ALTER TABLE discovery_fulltext ALTER keys SET STORAGE EXTERNAL, ALTER keys SET STATISTICS 0",
    f"INSERT INTO discovery_fulltext {KEYS_OF_EACH} FROM discovery_entrytext",
    # Every search reads all of the list of pending additions, so it is kept short.
    "CREATE INDEX discovery_fulltext_keys ON discovery_fulltext USING gin (keys) WITH (gin_pending_list_limit = 512)",
    FOLLOW,
    TRIGGER.format("added", "INSERT", "REFERENCING NEW TABLE AS added"),
    TRIGGER.format("removed", "DELETE", "FOR EACH ROW"),
    TRIGGER.format("emptied", "TRUNCATE", ""),
    MATCHING,
]


def create(apps, schema_editor):
    if schema_editor.connection.vendor == "postgresql":
        for statement in STATEMENTS:
            schema_editor.execute(statement, None)


class Migration(migrations.Migration):
    dependencies = [("discovery", "0003_fulltext_on_postgresql")]
    operations = [migrations.RunPython(create)]
