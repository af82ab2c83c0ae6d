from dataclasses import dataclass
from datetime import date, datetime, time

from django.db.models import TextChoices
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm
from exchange.cases.deadlines import Deadline
from listings.disclosures.models import Category, Disclosure
from listings.obligations.models import IssuerEvent
from listings.securities.models import Security


class State(TextChoices):
    COMING = "coming", _("Not yet open")
    OPEN = "open", _("To do")
    OVERDUE = "overdue", _("Overdue")
    MET = "met", _("Published")
    LATE = "late", _("Published late")
    ENDED = "ended", _("Ended unpublished")
    NOTE = "note", _("Nothing to publish")


TONES = {State.OPEN: "info", State.OVERDUE: "bad", State.MET: "good", State.LATE: "warn"}


@dataclass(frozen=True, kw_only=True)
class Obligation(Deadline):
    issuer: Firm
    category: Category | None  # none: a date to know of, with nothing to publish
    security: Security | None = None
    concerns: date | None = None
    event: IssuerEvent | None = None
    opens_at: datetime | None = None  # an earlier publication does not count
    ends_on: date | None = None  # the last day that it binds
    wording: str = ""  # for the text of its disclosure
    met_by: Disclosure | None = None

    @property
    def key(self) -> str:
        """It outlives a move of the deadline."""
        if self.event:
            return self.event.pk
        parts = (self.category or "coupon", self.security and self.security.isin, self.concerns)
        return "-".join(str(part) for part in parts if part)

    def get_absolute_url(self) -> str:
        return reverse("obligation", args=[self.issuer.pk, self.key])

    @property
    def due_at(self) -> datetime:
        return clock.at(self.day, self.hour or time.max)

    @property
    def discreet_task(self) -> str:
        """For mail and calendar programs, which are no place for an unpublished decision."""
        return str(_("Publish an event that was recorded") if self.event else self.task)

    @property
    def was_missed(self) -> bool:
        if self.category is None or (self.ends_on and self.ends_on < self.day):
            return False
        return self.met_by.published_at > self.due_at if self.met_by else self.has_passed

    @property
    def state(self) -> State:
        if self.category is None:
            return State.NOTE
        if self.met_by:
            return State.LATE if self.was_missed else State.MET
        if self.ends_on and self.ends_on < clock.today():
            return State.ENDED
        if self.has_passed:
            return State.OVERDUE
        return State.COMING if self.opens_at and clock.now() < self.opens_at else State.OPEN

    @property
    def tone(self) -> str:
        return TONES.get(self.state, "plain")

    @property
    def is_owed(self) -> bool:
        return self.state in (State.COMING, State.OPEN, State.OVERDUE)

    @property
    def is_ahead(self) -> bool:
        return self.is_owed or (self.state == State.NOTE and not self.has_passed)

    def is_answered_by(self, item: Disclosure) -> bool:
        """Where a payment fails, the notice of that takes the place of its announcement (XB II 9.3)."""
        failure = (self.category, item.category) == (Category.PAYMENT, Category.MISSED_PAYMENT)
        return (
            (item.category == self.category or failure)
            and self.concerns in (None, item.concerns)
            and (self.security is None or self.security in item.securities.all())
            and (self.opens_at is None or item.published_at >= self.opens_at)
        )
