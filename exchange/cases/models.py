import hashlib
import secrets
from datetime import date

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.db.append_only import AppendOnly
from exchange.files.models import StoredFile
from exchange.markets.market import Market


def new_reference() -> str:
    """Random, so that it does not tell a party how many confidential cases there are."""
    letters = "".join(secrets.choice("23456789ABCDEFGHJKMNPQRSTVWXYZ") for _ in range(8))
    return f"{letters[:4]}-{letters[4:]}"


class Case(models.Model):
    """One run of a procedure. Each procedure's own facts are in a subclass."""

    reference = models.CharField(_("reference"), max_length=9, unique=True, default=new_reference)
    kind = models.CharField(_("procedure"), max_length=50)
    market = models.CharField(_("market"), max_length=10, choices=Market)
    party = models.ForeignKey(Firm, models.PROTECT, null=True, related_name="cases", verbose_name=_("party"))
    title = models.CharField(_("subject"), max_length=200)
    state = models.CharField(_("state"), max_length=40)
    version = models.PositiveIntegerField(default=0)
    opened_at = models.DateTimeField(_("opened"), default=clock.now)
    opened_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # none: the system
    submission = models.UUIDField(null=True)  # the same form sent twice finds its case again by this
    due_on = models.DateField(_("deadline"), null=True)  # a copy of the earliest deadline, for sorting
    answer_due_on = models.DateField(null=True)  # likewise, of the messages that the party has to answer

    class Meta:
        indexes = [models.Index(fields=["kind", "state", "due_on"])]
        constraints = [models.UniqueConstraint(fields=["opened_by", "submission"], name="submitted_once")]

    def __str__(self) -> str:
        return f"{self.reference} {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("case", args=[self.reference])

    @property
    def opened_on(self) -> date:
        return clock.day_of(self.opened_at)

    @property
    def is_known_to_party(self) -> bool:
        """A case that opens with an internal step stays hidden until one that is not."""
        return self.party_id is not None and self.events.filter(internal=False).exists()

    def last(self, *steps: str) -> "CaseEvent":
        return self.events.filter(step__in=steps).latest("pk")


class CaseEvent(AppendOnly):
    """A step that was taken: one line of the timeline, and a dated fact that deadlines run from."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="events")
    step = models.CharField(max_length=50)
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # none: the system
    at = models.DateTimeField(default=clock.now)
    note = models.TextField(blank=True)
    due = models.DateField(null=True)  # the day by which it asks for an answer
    internal = models.BooleanField()
    files = models.ManyToManyField(StoredFile, related_name="case_events")

    class Meta:
        ordering = ["pk"]

    @property
    def day(self) -> date:
        return clock.day_of(self.at)

    @property
    def actor(self) -> str:
        return str(self.by or _("the system"))


class CaseLetter(AppendOnly):
    """The formal letter of a step, as it was previewed."""

    event = models.OneToOneField(CaseEvent, models.PROTECT, related_name="letter")
    language = models.CharField(max_length=2)
    html = models.TextField()  # from a template, with users' text escaped

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.html.encode()).hexdigest()


class LetterPrintout(AppendOnly):
    """A letter's PDF, made once by the worker."""

    letter = models.OneToOneField(CaseLetter, models.PROTECT, related_name="printout")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")


class CaseAssignment(models.Model):
    """Not a column of the case, so that a step which saves the case cannot undo a hand-over."""

    case = models.OneToOneField(Case, models.PROTECT, related_name="assignment")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")


class Remark(AppendOnly):
    """Written beside the timeline: it is no step, so it makes nobody's open form stale."""

    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)
    text = models.TextField()
    attachment = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")

    class Meta:
        abstract = True
        ordering = ["pk"]


class CaseNote(Remark):
    """For staff alone."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="staff_notes")


class CaseMessage(Remark):
    """Between staff and the party."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="case_messages")
    from_staff = models.BooleanField()
    wants_answer = models.BooleanField()
    due = models.DateField(null=True)  # none: the rulebook's period applies


class DeadlineWarning(models.Model):
    """Remembers that a deadline was mailed about at one level."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="+")
    task = models.TextField()
    day = models.DateField()
    level = models.CharField(max_length=10)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "task", "day", "level"], name="warned_once")]
