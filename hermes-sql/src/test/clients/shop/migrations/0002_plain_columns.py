"""Changes beside the encrypted columns."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("shop", "0001_tables")]
    operations = [
        migrations.AddField("Customer", "city", models.CharField(max_length=40, default="")),
        migrations.AddField("Sale", "quantity", models.IntegerField(default=1)),
        migrations.RenameField("Sale", "date", "day"),
        migrations.RemoveField("Sale", "note"),
        migrations.AlterIndexTogether("Sale", {("customer", "day")}),
    ]
