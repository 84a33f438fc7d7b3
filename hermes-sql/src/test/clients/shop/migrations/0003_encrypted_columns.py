"""Changes of the encrypted columns themselves."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("shop", "0002_plain_columns")]
    operations = [
        migrations.RenameField("Customer", "credit", "balance"),
        migrations.AlterField("Sale", "amount", models.DecimalField(max_digits=12, decimal_places=2)),
        migrations.RemoveField("Sale", "discount"),
    ]
