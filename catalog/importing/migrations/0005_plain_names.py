from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("exchange", "0004_earlier_sheets")]

    operations = [
        migrations.RenameModel("Change", "ImportChange"),
    ]
