from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("schema", "0001_initial")]

    operations = [
        migrations.AddField(model_name="field", name="staff_only", field=models.BooleanField(default=False)),
    ]
