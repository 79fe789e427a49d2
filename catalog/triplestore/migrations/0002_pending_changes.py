"""What waited in the earlier queue moves to the one that all followers share."""

from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('records', '0010_pending_changes'),
        ('triplestore', '0001_initial'),
    ]

    operations = [
        migrations.RunSQL(
            "INSERT INTO records_pendingchange (number, kind, follower, withheld, is_bulk, noted_at) "
            "SELECT DISTINCT number, 'record', '', FALSE, TRUE, CURRENT_TIMESTAMP FROM triplestore_change",
            migrations.RunSQL.noop,
        ),
        migrations.DeleteModel(
            name='Change',
        ),
        migrations.AddField(
            model_name='graph',
            name='nonce',
            field=models.CharField(blank=True, max_length=32),
        ),
    ]
