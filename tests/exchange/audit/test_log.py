import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction

from exchange.audit import log as audit
from exchange.audit.models import AuditEntry
from exchange.db.append_only import AppendOnly

GUARDED = [model for model in apps.get_models() if issubclass(model, AppendOnly)]


def execute(statement, values=None):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement, values)


@pytest.fixture
def chain(db):
    return [audit.record("test.done", f"thing:{number}", by=None, note="ő") for number in range(3)]


@pytest.mark.parametrize("model", GUARDED)
def test_database_refuses_to_change_or_delete_a_row(db, model):
    table, key, fields = model._meta.db_table, model._meta.pk.column, model._meta.local_concrete_fields
    columns = ", ".join(f'"{field.column}"' for field in fields)
    with transaction.atomic():  # foreign keys are checked at the commit, which never comes
        execute(f"INSERT INTO {table} ({columns}) VALUES ({', '.join(map(str, range(1, len(fields) + 1)))})")
        for statement in (f"UPDATE {table} SET {key} = {key}", f"DELETE FROM {table}"):
            with pytest.raises(IntegrityError, match="append-only"):
                execute(statement)
        transaction.set_rollback(True)


def test_intact_chain_is_verified_with_its_last_hash(chain, capsys):
    call_command("verify_audit", contains=chain[0].hash)
    assert f"3 entries, last hash {chain[2].hash}" in capsys.readouterr().out
    with pytest.raises(CommandError, match="No entry has the hash"):
        call_command("verify_audit", contains="0" * 64)


@pytest.mark.parametrize(
    ("damage", "finding"),
    [
        ("UPDATE exchange_auditentry SET actor = 'x' WHERE sequence = 2", "Entry 2 does not match"),
        ("DELETE FROM exchange_auditentry WHERE sequence = 2", "Entry 2 is missing"),
        ("DELETE FROM exchange_auditentry WHERE sequence > 1", "Entries 2 to 3 are missing"),
    ],
)
def test_damaged_chain_is_found(chain, damage, finding):
    for change in ("update", "delete"):
        execute(f"DROP TRIGGER exchange_auditentry_no_{change}")
    execute(damage)
    with pytest.raises(CommandError, match=finding):
        call_command("verify_audit")


def test_rolled_back_change_leaves_no_entry_and_no_gap(chain):
    with transaction.atomic():
        audit.record("test.undone", "thing:4", by=None)
        transaction.set_rollback(True)
    assert audit.record("test.done", "thing:5", by=None).sequence == 4
    assert len(list(audit.verified_entries())) == AuditEntry.objects.count() == 4
