"""The tables before they are protected."""

from django.db import migrations, models


class Migration(migrations.Migration):
    operations = [
        migrations.CreateModel("Customer", [
            ("id", models.BigAutoField(primary_key=True)),
            ("name", models.CharField(max_length=40, unique=True)),
            ("balance", models.DecimalField(max_digits=12, decimal_places=2)),
            ("points", models.PositiveIntegerField(null=True)),
        ]),
        migrations.CreateModel("Sale", [
            ("id", models.BigAutoField(primary_key=True)),
            ("customer", models.ForeignKey("Customer", models.CASCADE, related_name="sales")),
            ("date", models.DateField()),
            ("amount", models.DecimalField(max_digits=12, decimal_places=2)),
            ("note", models.TextField(null=True)),
        ]),
    ]
