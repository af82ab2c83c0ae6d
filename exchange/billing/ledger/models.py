from decimal import Decimal
from functools import cached_property

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.billing.ledger.interest import BaseRates, InterestRule
from exchange.billing.ledger.reckoning import Debt, Money, Reckoning, Standing, reckon
from exchange.cases.models import new_reference
from exchange.db.append_only import AppendOnly
from exchange.db.fields import FixedPointField
from exchange.rates.models import BaseRate


class Currency(models.TextChoices):
    HUF = "HUF", "HUF"
    EUR = "EUR", "EUR"


class Account(models.Model):
    """A firm's ledger in one currency. Every change to it locks this row."""

    firm = models.ForeignKey(Firm, models.PROTECT, related_name="accounts")
    currency = models.CharField(max_length=3, choices=Currency)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["firm", "currency"], name="one_account_a_currency")]

    def __str__(self) -> str:
        return f"{self.firm}, {self.currency}"

    def get_absolute_url(self) -> str:
        return reverse("ledger-account", args=[self.pk])

    @property
    def places(self) -> int:
        return 0 if self.currency == Currency.HUF else 2

    @cached_property
    def reckoning(self) -> Reckoning:
        """As of today. Fetch the account again after a change."""
        entries = list(self.entries.all())
        reversed_ones = {entry.reverses_id for entry in entries}
        reduced: dict[int | None, Decimal] = {}
        money = []
        for entry in entries:
            if entry.kind == Entry.Kind.REDUCTION:
                reduced[entry.claim_id] = reduced.get(entry.claim_id, Decimal(0)) + entry.amount
            elif entry.kind != Entry.Kind.REVERSAL and entry.pk not in reversed_ones:
                money.append(Money(entry.day, -entry.amount, entry.claim_id))
        rates = dict(BaseRate.objects.values_list("day", "rate"))
        debts = [
            Debt(
                key=claim.pk,
                amount=claim.amount + reduced.get(claim.pk, 0),
                raised_on=claim.raised_on,
                due_on=claim.due_on,
                rule=InterestRule(claim.interest_rule),
                base_rates=self._base_rates(claim, rates),
                places=self.places,
            )
            for claim in self.claims.all()
        ]
        return reckon(debts, money, clock.today())

    def _base_rates(self, claim: "Claim", forint_rates: BaseRates) -> BaseRates:
        """The Civil Code takes the rate of the currency's own central bank, and only the forint's is kept."""
        is_foreign = self.currency != Currency.HUF and claim.interest_rule == InterestRule.CIVIL_CODE
        return {} if is_foreign else forint_rates


class Claim(models.Model):
    """A sum that a firm has to pay by a day."""

    class Status(models.TextChoices):
        OPEN = "open", _("Not yet due")
        OVERDUE = "overdue", _("Overdue")
        INTEREST_UNKNOWN = "interest-unknown", _("Interest not known")
        PAID = "paid", _("Paid")
        CANCELLED = "cancelled", _("Cancelled")

    account = models.ForeignKey(Account, models.PROTECT, related_name="claims")
    reference = models.CharField(max_length=30, unique=True, default=new_reference)  # for the transfer
    subject = models.CharField(max_length=300)
    link = models.CharField(max_length=200)  # the page of what it traces to
    amount = FixedPointField()  # as raised
    raised_on = models.DateField()
    due_on = models.DateField()
    interest_rule = models.CharField(max_length=20, choices=InterestRule)
    clause = models.CharField(max_length=30)
    settled_on = models.DateField(null=True)  # a copy of the reckoning's, to filter by

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(amount__gt=0), name="claim_above_zero")]

    def __str__(self) -> str:
        return f"{self.reference} {self.subject}"

    def get_absolute_url(self) -> str:
        return reverse("claim", args=[self.reference])

    @property
    def standing(self) -> Standing:
        return self.account.reckoning.standings[self.pk]

    @property
    def days_late(self) -> int:
        return max(0, (clock.today() - self.due_on).days) if self.standing.principal else 0

    @property
    def status(self) -> Status:
        if self.standing.principal:
            return self.Status.OVERDUE if self.days_late else self.Status.OPEN
        if self.standing.missing_rate_on:
            return self.Status.INTEREST_UNKNOWN
        return self.Status.PAID if self.standing.debt.amount else self.Status.CANCELLED

    @property
    def status_label(self) -> str:
        return str(self.status.label)

    @property
    def tone(self) -> str:
        tones = {self.Status.OVERDUE: "bad", self.Status.INTEREST_UNKNOWN: "warn", self.Status.PAID: "good"}
        return tones.get(self.status, "plain")


class Entry(AppendOnly):
    """What happened on an account besides its claims. A mistake is reversed, never edited."""

    class Kind(models.TextChoices):
        PAYMENT = "payment", _("Payment")
        REFUND = "refund", _("Refund")
        REDUCTION = "reduction", _("Reduction")
        REVERSAL = "reversal", _("Reversal")

    account = models.ForeignKey(Account, models.PROTECT, related_name="entries")
    claim = models.ForeignKey(Claim, models.PROTECT, null=True, related_name="entries")
    kind = models.CharField(max_length=10, choices=Kind)
    amount = FixedPointField()  # what it adds to the firm's debt, so a payment is below zero
    day = models.DateField()
    note = models.CharField(max_length=300, blank=True)
    reverses = models.OneToOneField("self", models.PROTECT, null=True, related_name="reversal")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    submission = models.UUIDField(null=True)  # the same form sent twice finds its entry again by this

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["account", "submission"], name="entered_once")]

    @property
    def is_reversible(self) -> bool:
        return self.kind in (self.Kind.PAYMENT, self.Kind.REFUND)


class PaymentReminder(AppendOnly):
    """Remembers that the reminder of one day was sent."""

    claim = models.ForeignKey(Claim, models.PROTECT, related_name="reminders")
    day = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["claim", "day"], name="reminded_to_pay_once")]
