"""Django's migrations of encrypted columns, with the table after each. Arguments: port, database, "install" or "change"."""

import os
import sys
from decimal import Decimal

import django
from django.conf import settings

port, database, task = sys.argv[1:]
settings.configure(
    DATABASES={"default": {"ENGINE": "django.db.backends.mysql", "HOST": "127.0.0.1", "PORT": port, "NAME": database,
                           "USER": "app", "PASSWORD": os.environ["MYSQL_PWD"], "OPTIONS": {"charset": "utf8mb4"}}})
django.setup()

from django.db import connection, migrations as m, models  # noqa: E402
from django.db.migrations.state import ProjectState  # noqa: E402

INSTALL = m.CreateModel("Bill", [
    ("id", models.AutoField(primary_key=True)),
    ("payer", models.CharField(max_length=9)),
    ("net", models.DecimalField(max_digits=12, decimal_places=2)),
    ("tax", models.IntegerField(null=True)),
    ("points", models.PositiveIntegerField()),
], {"constraints": [models.CheckConstraint(check=models.Q(net__gt=0), name="some")]})

CHANGES = [
    m.AddField("bill", "lines", models.PositiveIntegerField(default=1)),
    m.RenameField("bill", "payer", "client"),
    m.AlterField("bill", "id", models.BigAutoField(primary_key=True)),
    m.RemoveConstraint("bill", "some"),
    m.RenameField("bill", "net", "total"),
    m.AlterField("bill", "total", models.DecimalField(max_digits=16, decimal_places=4)),
    m.AlterField("bill", "tax", models.IntegerField(default=91827005)),
    m.AlterField("bill", "tax", models.BigIntegerField(null=True, db_column="duty")),
    m.RenameField("bill", "points", "stars"),
    m.AlterField("bill", "stars", models.BigIntegerField()),
    m.AlterField("bill", "stars", models.PositiveIntegerField()),
    m.AddConstraint("bill", models.CheckConstraint(check=models.Q(total__lt=Decimal("91827009.5")), name="few")),
    m.RenameModel("Bill", "Invoice"),
    m.RemoveField("invoice", "tax"),
    m.RemoveField("invoice", "lines"),
    m.DeleteModel("Invoice"),
]


def migrate(state, operation):
    migration = m.Migration("step", "books")
    migration.operations = [operation]
    with connection.schema_editor() as editor:
        return migration.apply(state, editor)


def show(state):
    for model in state.apps.get_models():
        with connection.cursor() as cursor:
            cursor.execute("SHOW CREATE TABLE " + model._meta.db_table)
            print(cursor.fetchone()[1])
        print(list(model.objects.order_by("id").values()))
    print(connection.introspection.table_names().count("books_invoice"))


state = ProjectState()
if task == "install":
    bills = migrate(state, INSTALL).apps.get_model("books", "Bill").objects
    bills.create(payer="a", net=Decimal("91827001.25"), tax=91827002, points=91827003)
    bills.create(payer="b", net=Decimal("91827004.50"), tax=None, points=0)
else:
    INSTALL.state_forwards("books", state)
    for change in CHANGES:
        print("#", change.describe())
        state = migrate(state, change)
        show(state)
