from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("harvesting", "0001_stamps")]

    operations = [
        migrations.RenameModel("Stamp", "Datestamp"),
        migrations.RenameField("datestamp", "anchor", "main_resource"),
        migrations.RenameField("mention", "anchor", "main_resource"),
    ]
