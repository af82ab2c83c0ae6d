"""The Celery application: the engine's threads, and the tasks that beat repeats."""

import os
from importlib import import_module

import django
from celery import Celery
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "exchange.config.settings")
django.setup()

# Each task works from what the database holds, so a lost or repeated run does no harm.
EVERY = {"exchange.tasks.deliver_outbox": 1, "trading.tasks.publish": 1}
if settings.SANDBOX:
    EVERY["exchange.config.sandbox.tasks.tick"] = 2

app = Celery("parkett", include=[task.rpartition(".")[0] for task in EVERY])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.conf.beat_schedule = {
    task: {"task": task, "schedule": seconds, "options": {"expires": 2 * seconds}}
    for task, seconds in EVERY.items()
}
app.steps["worker"].add(import_module("trading.host.bootstep").EngineStep)
