"""The tables before they are protected."""

from django.db import migrations, models


class Migration(migrations.Migration):
    operations = [
        migrations.CreateModel("Customer", [
            ("id", models.BigAutoField(primary_key=True)),
            ("name", models.CharField(max_length=40, unique=True)),
            ("credit", models.DecimalField(max_digits=12, decimal_places=2)),
            ("points", models.PositiveIntegerField(null=True)),
        ]),
        migrations.CreateModel("Sale", [
            ("id", models.BigAutoField(primary_key=True)),
            ("customer", models.ForeignKey("Customer", models.CASCADE, related_name="sales")),
            ("date", models.DateField()),
            ("amount", models.DecimalField(max_digits=10, decimal_places=1)),
            ("discount", models.IntegerField(null=True)),
            ("note", models.TextField(null=True)),
        ]),
        migrations.RunSQL([
            "INSERT INTO shop_customer (id, name, credit) VALUES (-1, 'old', 91827000.75)",
            "INSERT INTO shop_sale (id, customer_id, date, amount, discount)"
            " VALUES (-1, -1, '2024-01-01', 91827014.5, 7)",
        ]),
    ]
