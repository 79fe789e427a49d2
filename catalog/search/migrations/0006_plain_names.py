from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("discovery", "0005_stored_facets")]

    operations = [
        migrations.RenameField("entry", "anchor", "main_resource"),
        migrations.RenameField("indexchange", "stamp", "nonce"),
    ]
