from dataclasses import dataclass

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from listings.registration.models import Requirement


class Severity(TextChoices):
    ERROR = "error", _("Must be put right")
    WAIVABLE = "waivable", _("Needs a waiver")
    WARNING = "warning", _("Warning")


@dataclass(frozen=True)
class Finding:
    row: str
    message: str
    clause: str
    severity: Severity = Severity.ERROR
    requirement: Requirement | None = None  # the one to waive

    @property
    def tone(self) -> str:
        return {Severity.ERROR: "bad", Severity.WAIVABLE: "warn", Severity.WARNING: "plain"}[self.severity]


def warning(row: str, message: str, clause: str) -> Finding:
    return Finding(row, message, clause, Severity.WARNING)


def waivable(row: str, message: str, clause: str, requirement: Requirement) -> Finding:
    return Finding(row, message, clause, Severity.WAIVABLE, requirement)
