import os
import subprocess
import sys

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command


def test_last_day_is_printed_without_a_venue(tmp_path):
    command = [sys.executable, settings.ASSETS / "manage.py", "deadline", "2026-12-18", "20", "trading-days"]
    run = subprocess.run(
        command, env=os.environ | {"PARKETT_HOME": str(tmp_path)}, capture_output=True, text=True
    )
    assert (run.returncode, run.stdout, list(tmp_path.iterdir())) == (0, "2027-01-21\n", [])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("2026-02-30 1 days", "START"),
        ("2026-03-02 -1 days", "whole number"),
        ("2026-03-02 1.5 days", "whole number"),
        ("2026-03-02 99999999999 days", "whole number"),
        ("2026-03-02 1 fortnights", "trading-days"),
        ("2026-03-02 9000 years", "covers"),
        ("9999-12-31 1 trading-days", "covers"),
    ],
)
def test_bad_input_exits_with_2_and_names_its_cause(arguments, cause):
    with pytest.raises(CommandError, match=cause) as failure:
        call_command("deadline", *arguments.split())
    assert failure.value.returncode == 2
