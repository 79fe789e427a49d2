"""The names' words move from a table of their own into a word index."""

import zlib

from django.db import migrations, models

from catalog.database.word_index import WordIndex


def gather_words(apps, schema_editor):
    database = schema_editor.connection
    joined = "group_concat" if database.vendor == "sqlite" else "string_agg"
    words = f"SELECT {joined}(%s || word.text, ' ') FROM vocab_cache_word word WHERE word.name_id = vocab_cache_name.id"
    names = apps.get_model("vocab_cache", "Name").objects.using(database.alias)
    for scope in list(names.values_list("scope", flat=True).distinct()):
        code = f"§{zlib.crc32(scope.encode()):08x}"
        schema_editor.execute(
            f"UPDATE vocab_cache_name SET words = coalesce(({words}), '') WHERE scope = %s", [code, scope]
        )


def create_index(apps, schema_editor):
    WordIndex("vocab_cache", "vocab_cache_name", "id", ("words",)).create(schema_editor)


class Migration(migrations.Migration):
    dependencies = [("vocab_cache", "0004_sync_as_job")]
    operations = [
        migrations.AddField("name", "words", models.TextField(default="")),
        migrations.RunPython(gather_words),
        migrations.DeleteModel("Word"),
        migrations.RunPython(create_index),
    ]
