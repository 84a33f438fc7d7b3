"""An application on Django, which prints all that it sees. Arguments: port, database, and "install" or "use"."""

import os
import sys

import django
from django.conf import settings
from django.core.management import call_command

port, database, task = sys.argv[1:]
settings.configure(
    INSTALLED_APPS=["shop"],
    DEFAULT_AUTO_FIELD="django.db.models.BigAutoField",
    DATABASES={"default": {"ENGINE": "django.db.backends.mysql", "HOST": "127.0.0.1", "PORT": port, "NAME": database,
                           "USER": "app", "PASSWORD": os.environ["MYSQL_PWD"], "OPTIONS": {"charset": "utf8mb4"}}})
django.setup()

if task == "install":
    call_command("migrate", "shop", "0001")
else:
    from shop import flow

    flow.run()
