"""Brings a database's tables up to date."""

from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

OWN_APPS = ("exchange", "listings", "trading", "surveillance")


def migrate() -> None:
    recorder = MigrationRecorder(connection)
    if not recorder.applied_migrations():
        _create_first_tables(recorder)
    call_command("migrate", verbosity=0, skip_checks=True)
    call_command("createcachetable", verbosity=0)


def _create_first_tables(recorder: MigrationRecorder) -> None:
    """Makes at once what the libraries' migrations and our initial ones add up to. None of them adds rows.

    Step by step, Django would rebuild every model class after each table, which takes twenty times as long.
    """
    loader = MigrationLoader(connection)
    first = [
        key for key, each in loader.graph.nodes.items() if key[0] not in OWN_APPS or (each and each.initial)
    ]
    recorder.ensure_schema()
    with connection.schema_editor() as editor:
        for model in loader.graph.make_state(first).apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        for app, name in first:
            recorder.record_applied(app, name)
