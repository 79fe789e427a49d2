"""What waited in the earlier queue moves to the one that all followers share."""

from django.db import migrations


class Migration(migrations.Migration):

    dependencies = [
        ('records', '0010_pending_changes'),
        ('harvesting', '0002_plain_names'),
    ]

    operations = [
        migrations.RunSQL(
            "INSERT INTO records_pendingchange (number, kind, follower, withheld, is_bulk, noted_at) "
            "SELECT DISTINCT number, 'record', '', FALSE, TRUE, CURRENT_TIMESTAMP FROM harvesting_change",
            migrations.RunSQL.noop,
        ),
        migrations.DeleteModel(
            name='Change',
        ),
    ]
