from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import CommandError, CommandParser
from django.core.validators import validate_email

from exchange.accounts.invitations import invite_administrator
from exchange.management.base import VenueCommand


class Command(VenueCommand):
    help = "Invite a venue administrator, and print the invitation's link."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")

    def handle(self, *_: Any, email: str, **options: Any) -> None:
        try:
            validate_email(email)
        except ValidationError:
            raise CommandError(f"'{email}' is not an e-mail address.", returncode=2) from None
        self.stdout.write(invite_administrator(email=email))
