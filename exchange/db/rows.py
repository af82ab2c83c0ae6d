from collections.abc import Sequence

from django.db import connection, models


def insert_rows(model: type[models.Model], columns: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """One statement, for the order path. Values are as the database takes them, and no instance is built."""
    if rows:
        table, *names = map(connection.ops.quote_name, [model._meta.db_table, *columns])
        statement = f"INSERT INTO {table} ({', '.join(names)}) VALUES ({', '.join(['%s'] * len(names))})"
        with connection.cursor() as cursor:
            cursor.executemany(statement, rows)  # type: ignore[arg-type]
