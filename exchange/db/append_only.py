from typing import Any

from django.apps import AppConfig
from django.db import connections, models


class AppendOnly(models.Model):
    """The database itself refuses to change or delete these rows."""

    class Meta:
        abstract = True


def install_triggers(app_config: AppConfig, using: str, **_: Any) -> None:
    """Runs after every migration, because SQLite drops a table's triggers whenever one rebuilds it."""
    connection = connections[using]
    guarded = {model._meta.db_table for model in app_config.get_models() if issubclass(model, AppendOnly)}
    statements = _postgresql if connection.vendor == "postgresql" else _sqlite
    with connection.cursor() as cursor:
        for table in guarded.intersection(connection.introspection.table_names(cursor)):
            for statement in statements(table):
                cursor.execute(statement)


def _postgresql(table: str) -> list[str]:
    return [
        "CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        "RAISE integrity_constraint_violation USING MESSAGE = TG_TABLE_NAME || ' is append-only'; END $$",
        f"CREATE OR REPLACE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
        "EXECUTE FUNCTION refuse_change()",
    ]


def _sqlite(table: str) -> list[str]:
    return [
        f"CREATE TRIGGER IF NOT EXISTS {table}_no_{change} BEFORE {change} ON {table} "
        f"BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"
        for change in ("update", "delete")
    ]
