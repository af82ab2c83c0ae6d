from typing import Any

from django.core.management.base import CommandError, CommandParser
from tqdm import tqdm

from exchange.audit.log import BrokenChain, verified_entries
from exchange.management.base import VenueCommand


class Command(VenueCommand):
    help = "Check the audit log's hash chain, and print its last hash. Exits with 1 if the chain is broken."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--contains",
            metavar="HASH",
            help="a hash printed earlier and kept elsewhere; catches a log that was rewritten as a whole",
        )

    def handle(self, *_: Any, contains: str | None, **options: Any) -> None:
        count, last, found = 0, "none", contains is None
        try:
            for entry in tqdm(verified_entries(), unit=" entries", delay=2):
                count, last, found = entry.sequence, entry.hash, found or entry.hash == contains
        except BrokenChain as fault:
            raise CommandError(f"The audit log is broken. {fault}") from fault
        if not found:
            raise CommandError(f"The audit log is broken. No entry has the hash {contains}.")
        self.stdout.write(f"The audit log is intact: {count} entries, last hash {last}")
