from django.db import models
from django.db.models import OuterRef, Subquery

from exchange.accounts.models import Firm
from exchange.db.append_only import AppendOnly
from exchange.db.fields import FixedPointField


class Tariff(AppendOnly):
    """A fee's net amount in HUF from a day on. A fee with no tariff is unset, and not free."""

    fee = models.CharField(max_length=50)
    amount = FixedPointField()
    effective_from = models.DateField()


class Charge(AppendOnly):
    """A fee that a firm has incurred. Its amount is the tariff of its day."""

    firm = models.ForeignKey(Firm, models.PROTECT, related_name="charges")
    fee = models.CharField(max_length=50)
    day = models.DateField()
    subject = models.CharField(max_length=300)
    cause = models.CharField(max_length=100)  # what it traces to, such as "case:AB12-CD34"

    class Meta:
        constraints = [models.UniqueConstraint(fields=["fee", "cause"], name="charged_once")]


def priced_charges() -> models.QuerySet[Charge]:
    """Each with its `amount`, which is None while its tariff is unset."""
    tariffs = Tariff.objects.filter(fee=OuterRef("fee"), effective_from__lte=OuterRef("day"))
    amount = Subquery(tariffs.order_by("-effective_from", "-pk").values("amount")[:1])
    return Charge.objects.annotate(amount=amount).select_related("firm").order_by("-day", "-pk")
