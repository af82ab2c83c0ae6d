"""Obligations are never stored. These are the facts they come from, and what was sent about them."""

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm, Grant
from listings.disclosures.models import Category, Disclosure, random_key
from listings.securities.models import Security


class Law(models.TextChoices):
    HUNGARIAN = "hungarian", _("Hungarian law")
    FOREIGN = "foreign", _("A foreign law that asks for annual accounts")
    NONE = "none", _("A foreign law that asks for none")


class FinancialYear(models.Model):
    """What decides when an issuer's accounts are due (XB II 7.1). Both days repeat every year."""

    issuer = models.OneToOneField(Firm, models.PROTECT, related_name="+")
    year_end = models.DateField()
    consolidates = models.BooleanField(default=False)
    law = models.CharField(max_length=10, choices=Law, default=Law.HUNGARIAN)
    foreign_due = models.DateField(null=True)


class IssuerEvent(models.Model):
    """Something that has happened and must be published. Staff hear of it only if its deadline is missed."""

    id = models.CharField(primary_key=True, max_length=32, default=random_key)
    issuer = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    category = models.CharField(max_length=30, choices=Category)
    security = models.ForeignKey(Security, models.PROTECT, null=True, related_name="+")
    happened_at = models.DateTimeField()  # the start of its day, unless the order within the day matters


class ObligationReminder(models.Model):
    issuer = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    key = models.CharField(max_length=80)
    day = models.DateField()  # a deadline that moves is reminded of afresh
    days_before = models.PositiveSmallIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["issuer", "key", "day", "days_before"], name="reminded_once")
        ]


class MissedObligation(models.Model):
    """It stays, whatever happens later to the terms or the facts that the obligation came from."""

    issuer = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    key = models.CharField(max_length=80)
    category = models.CharField(max_length=30, choices=Category)
    security = models.ForeignKey(Security, models.PROTECT, null=True, related_name="+")
    concerns = models.DateField(null=True)
    clause = models.CharField(max_length=20)
    due_at = models.DateTimeField()
    noticed_at = models.DateTimeField(default=clock.now)
    disclosure = models.ForeignKey(Disclosure, models.PROTECT, null=True, related_name="+")
    outstanding = models.BooleanField(default=True)

    class Meta:
        ordering = ["-due_at", "-pk"]
        constraints = [
            models.UniqueConstraint(fields=["issuer", "key"], name="missed_once"),
            models.CheckConstraint(
                condition=Q(disclosure=None) | Q(outstanding=False), name="published_is_not_outstanding"
            ),
        ]


class CalendarFeed(models.Model):
    """A secret address. It goes with the role, and does not come back if the role does."""

    grant = models.OneToOneField(Grant, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=clock.now)
