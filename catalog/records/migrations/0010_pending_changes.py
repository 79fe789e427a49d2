"""What waited in the earlier queue moves to the one that all followers share."""

import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('records', '0009_plain_names'),
    ]

    operations = [
        migrations.CreateModel(
            name='PendingChange',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.BigIntegerField(db_index=True)),
                ('kind', models.CharField(choices=[('draft', 'Draft'), ('record', 'Record'), ('wording', 'Wording')], max_length=10)),
                ('follower', models.CharField(blank=True, max_length=20)),
                ('withheld', models.BooleanField(db_index=True, default=False)),
                ('is_bulk', models.BooleanField(default=False)),
                ('noted_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('failure', models.TextField(blank=True, db_default='')),
            ],
            options={
                'indexes': [models.Index(fields=['is_bulk', 'noted_at', 'id'], name='pending_in_order')],
            },
        ),
        migrations.RunSQL(
            "INSERT INTO records_pendingchange (number, kind, follower, withheld, is_bulk, noted_at) "
            "SELECT DISTINCT resource_id, 'wording', '', FALSE, TRUE, CURRENT_TIMESTAMP FROM records_outdated",
            migrations.RunSQL.noop,
        ),
        migrations.DeleteModel(
            name='Outdated',
        ),
    ]
