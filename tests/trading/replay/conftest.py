import json
from io import StringIO

import pytest
from django.core.management import call_command


@pytest.fixture
def order_file(tmp_path):
    def write(*lines):
        path = tmp_path / "orders.csv"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return write


@pytest.fixture
def stdout():
    return StringIO()


@pytest.fixture
def run(stdout):
    """Runs a management command, and returns the JSON lines that it printed."""

    def run(*arguments):
        start = stdout.tell()
        call_command(*map(str, arguments), stdout=stdout)
        return [json.loads(line) for line in stdout.getvalue()[start:].splitlines()]

    return run
