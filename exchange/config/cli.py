"""The `parkett` command, which is also what manage.py runs."""

import argparse
import io
import os
import sys

from django.core.management import execute_from_command_line

from exchange.config.catalogues import compile_catalogues
from exchange.config.compiled import use_compiled_engine
from exchange.config.home import CHECKOUT, PACKAGE
from exchange.config.launcher.venue import run_venue

USAGE = """%(prog)s [--port N]        start the sandbox
       %(prog)s serve [--port N]  start a real venue
       %(prog)s COMMAND ...       run a command; `%(prog)s help` lists them"""

UNAUDITED = {"changepassword", "createsuperuser", "flush", "loaddata"}  # Django's own


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "exchange.config.settings"
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    if CHECKOUT:
        compile_catalogues(PACKAGE / "locale")
    use_compiled_engine()
    first = sys.argv[1] if len(sys.argv) > 1 else "--port"
    if first in UNAUDITED:
        print(f"parkett: `{first}` would change data with no audit entry. Use the pages.", file=sys.stderr)
        sys.exit(2)
    if first != "serve" and not first.startswith("-"):
        execute_from_command_line(["parkett", *sys.argv[1:]])
        return
    parser = argparse.ArgumentParser(prog="parkett", usage=USAGE)
    parser.add_argument("serve", nargs="?", choices=["serve"], help=argparse.SUPPRESS)
    parser.add_argument("--port", type=port, default=8000, metavar="N", help="on loopback (default: 8000)")
    options = parser.parse_args()
    sys.exit(run_venue(sandbox=not options.serve, port=options.port))


def port(text: str) -> int:
    if not 0 < int(text) < 2**16:
        raise ValueError(text)
    return int(text)
