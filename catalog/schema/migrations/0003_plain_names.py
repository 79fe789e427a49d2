from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("schema", "0002_staff_only")]

    operations = [
        migrations.RenameField("library", "profile_stamp", "profile_cache_key"),
    ]
