"""The daily review in a throw-away database. A fresh process keeps the peak memory its own."""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from exchange.config.benchmark.venue import environment_for
from exchange.config.home import CHECKOUT, Home

PROGRAM = """
from exchange.config.compiled import use_compiled_engine
use_compiled_engine()
import django
django.setup()
from surveillance.detectors.benchmark import stored_day
stored_day.{call}
"""


def measure_review(events: int) -> dict[str, Any]:
    with TemporaryDirectory(prefix="parkett-") as folder:
        Home(Path(folder), sandbox=False).create()
        _run(folder, f"store({events:d})")
        return dict(json.loads(_run(folder, "review()")))


def _run(folder: str, call: str) -> bytes:
    return subprocess.check_output(
        [sys.executable, "-c", PROGRAM.format(call=call)],
        env=environment_for(folder) | {"DJANGO_SETTINGS_MODULE": "exchange.config.settings"},
        cwd=CHECKOUT or folder,
    )
