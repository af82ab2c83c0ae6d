"""Who stands behind the short codes on a member's orders (XB III 7.2.1). These are personal data."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm, User


class IdentifierKind(models.TextChoices):
    LEI = "lei", _("LEI")
    NATIONAL_ID = "national-id", _("National id")
    AGGR = "aggr", _("Aggregated orders (AGGR)")
    PNAL = "pnal", _("Pending allocation (PNAL)")
    ALGORITHM = "algorithm", _("Algorithm")


class Use(models.TextChoices):
    CLIENT = "client", _("Client")
    EXECUTOR = "executor", _("Execution")
    DECIDER = "decider", _("Investment decision")


class Cause(models.TextChoices):
    UNMAPPED = "unmapped", _("Not mapped")
    UNSUITABLE = "unsuitable", _("Mapped to the wrong kind of identifier")


class ShortCode(models.Model):
    """A mapping. It holds from its day until the code's next one. One that was corrected stays on record."""

    member = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    code = models.CharField(max_length=50)  # a number, without leading zeros
    kind = models.CharField(max_length=12, choices=IdentifierKind)
    identifier = models.CharField(max_length=50)
    valid_from = models.DateField()
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    entered_at = models.DateTimeField()
    corrected_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["member", "code"])]
        constraints = [
            models.UniqueConstraint(
                fields=["member", "code", "valid_from"],
                condition=models.Q(corrected_at=None),
                name="short_code_mapped_once",
            )
        ]


class ShortCodeGap(models.Model):
    """A code that was used on a day, and had no fitting mapping when that day ended."""

    member = models.ForeignKey(Firm, models.PROTECT, related_name="+", db_index=False)
    day = models.DateField()
    code = models.CharField(max_length=50)
    use = models.CharField(max_length=10, choices=Use)
    cause = models.CharField(max_length=10, choices=Cause)
    count = models.BigIntegerField()  # of orders, and of fills that carry a code of their own
    closed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["member", "day", "code", "use"], name="gap_listed_once")
        ]


class ShortCodeCheck(models.Model):
    """A day whose gaps have been listed."""

    day = models.DateField(primary_key=True)
