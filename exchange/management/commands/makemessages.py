import re
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.core.management.commands import makemessages

LIBRARY_MESSAGES = Path("exchange/locale/libraries.py")
CREATION_DATE = re.compile(r'^"POT-Creation-Date: .*\n', re.MULTILINE)
# xgettext takes the "% o" of "% of face value" for a placeholder.
FALSE_FORMAT_FLAG = re.compile(r'^#, python-format\n(?=msgid "[^%\n]*% [^%\n]*"$)', re.MULTILINE)


class Command(makemessages.Command):
    help = "Updates the Hungarian catalogue from the source. Run it from the project's root."
    msgmerge_options = ["--quiet", "--backup=none", "--update", "--no-fuzzy-matching", "--sort-output"]

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.set_defaults(
            ignore_patterns=["tests", "requirements.txt"],  # Django adds hidden folders, such as .venv
            no_location=True,
            no_obsolete=True,
            no_wrap=True,
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if not LIBRARY_MESSAGES.exists():
            raise CommandError("Run makemessages from the project's root.")
        super().handle(*args, **{**options, "locale": options["locale"] or ["hu"]})

    def find_files(self, root: str) -> list[makemessages.TranslatableFile]:
        """Django does not look inside a locale folder by itself."""
        return [*super().find_files(root), *super().find_files(str(LIBRARY_MESSAGES.parent))]

    def write_po_file(self, potfile: str, locale: str) -> None:
        template = Path(potfile)
        text = template.read_text(encoding="utf-8")
        template.write_text(FALSE_FORMAT_FLAG.sub("", CREATION_DATE.sub("", text)), encoding="utf-8")
        super().write_po_file(potfile, locale)
