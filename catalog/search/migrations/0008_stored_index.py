from django.db import migrations, models


def drop_suspended_entries(apps, schema_editor):
    """They were for no audience until their records were indexed again, which is still due."""
    entries = apps.get_model('discovery', 'Entry').objects.using(schema_editor.connection.alias)
    entries.filter(for_public=False, for_staff=False).delete()


class Migration(migrations.Migration):

    dependencies = [
        ('discovery', '0007_shared_word_index'),
        ('records', '0010_pending_changes'),
    ]

    operations = [
        migrations.CreateModel(
            name='IndexPart',
            fields=[
                ('name', models.CharField(max_length=40, primary_key=True, serialize=False)),
                ('arrays', models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name='StoredIndex',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('change', models.BigIntegerField()),
                ('nonce', models.CharField(max_length=32)),
                ('last_entry', models.BigIntegerField()),
                ('size', models.BigIntegerField()),
            ],
        ),
        migrations.DeleteModel(
            name='StoredFacet',
        ),
        migrations.AddIndex(
            model_name='entry',
            index=models.Index(fields=['title_key', 'id'], name='entry_by_title'),
        ),
        migrations.RunPython(drop_suspended_entries, migrations.RunPython.noop),
    ]
