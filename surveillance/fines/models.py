from django.db import models
from django.utils.translation import gettext as _

from exchange.billing.ledger.models import Claim
from exchange.calendar.periods import Period
from exchange.cases.deadlines import Deadline
from exchange.cases.models import Case
from exchange.markets.parameters import bond_rules_on, rules_on
from exchange.resolutions.models import Resolution
from exchange.web.formats import format_day


class Fine(models.Model):
    """Ties a sanction's case to its claim in the firm's ledger."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="fines")
    resolution = models.OneToOneField(Resolution, models.PROTECT, related_name="levied_fine")
    claim = models.OneToOneField(Claim, models.PROTECT, related_name="fine")
    counted_from_receipt = models.BooleanField()  # an issuer's is; a member's runs from publication
    counted_from = models.DateField()
    escalated_for = models.DateField(null=True)  # the due day whose passing has been reported

    @property
    def period(self) -> Period:
        if self.counted_from_receipt:
            return bond_rules_on(self.resolution.signed_on).fine_payment_period
        return rules_on(self.case.market, self.resolution.signed_on).member_fine_payment_period

    @property
    def deadline(self) -> Deadline:
        if self.counted_from_receipt:
            reasoning = _("%(period)s from receipt of the resolution on %(day)s")
        else:
            reasoning = _("%(period)s from publication of the resolution on %(day)s")
        return Deadline(
            task=_("Pay the fine"),
            day=self.claim.due_on,
            reasoning=reasoning % {"period": self.period, "day": format_day(self.counted_from)},
            clause=self.claim.clause,
            of_party=True,
        )
