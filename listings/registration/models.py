from datetime import date
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm
from exchange.cases.models import Case, CaseEvent
from exchange.db.append_only import AppendOnly
from exchange.markets.parameters import bond_rules_on
from exchange.markets.rules import BondMarketRules
from listings.documents.models import InformationDocument
from listings.requests.common_rows import Basis
from listings.requests.models import Attachment, FormKind, RequestDraft
from listings.requests.reading import Reading
from listings.securities.models import Security, Terms

PROCEDURE_KEYS: dict[str, str] = {
    FormKind.GENERAL: "registration",
    FormKind.SIMPLIFIED: "simplified-registration",
    FormKind.AMENDMENT: "amendment-request",
}


class State(StrEnum):
    REVIEW = "review"
    DEFICIENT = "deficient"
    SUSPENDED = "suspended"
    APPROVAL_DRAFTED = "approval-drafted"
    REFUSAL_DRAFTED = "refusal-drafted"
    UNCURED_REFUSAL_DRAFTED = "uncured-refusal-drafted"
    APPROVED = "approved"
    POSTPONEMENT_DRAFTED = "postponement-drafted"
    REGISTERED = "registered"
    AMENDED = "amended"
    LAPSED = "lapsed"
    REFUSED = "refused"
    WITHDRAWN = "withdrawn"


AWAITING_CONDITIONS = (State.APPROVED, State.POSTPONEMENT_DRAFTED)


class Step(StrEnum):
    FILE = "file"
    ASK_FOR_CURE = "ask-for-cure"
    CURE = "cure"
    CALL_HEARING = "call-hearing"
    RECORD_HEARING = "record-hearing"
    SUSPEND = "suspend"
    RESUME = "resume"
    WAIVE = "waive"
    DRAFT_APPROVAL = "draft-approval"
    DRAFT_REFUSAL = "draft-refusal"
    DRAFT_POSTPONEMENT = "draft-postponement"
    PUBLISH = "publish"
    PROVE = "prove"
    INTRODUCE = "introduce"
    CLEAR = "clear"
    CLOSE = "close"
    WITHDRAW = "withdraw"


class Purpose(models.TextChoices):
    SERIES = "series"
    TAP = "tap"
    AMENDMENT = "amendment"


class Requirement(models.TextChoices):
    """What the operator may waive."""

    FACE_VALUE = "face-value", _("Least face value")
    COMPANY_EXTRACT = "company-extract", _("Age of the company extract")
    PUBLICATION = "publication", _("Publish the document")
    KELER = "keler", _("Send KELER's statement of acceptance")
    SERIES_DATA = "series-data", _("Give the data of the series")
    LANGUAGE = "language", _("Publish your reporting language")
    INVESTOR_CONTACT = "investor-contact", _("Publish your investor contact")


class WaiverGround(models.TextChoices):
    SPECIAL_CASE = "special-case", _("A case that deserves special consideration (XB II 5.22)")
    CONTRACT = "contract", _("A contract with the issuer (XB II 5.25)")


class RefusalGround(models.TextChoices):
    CONDITIONS = "conditions", _("The request does not meet the rules or the law (XB II 5.20)")
    FACILITIES = "facilities", _("Trading or settlement is not technically provided for (XB II 5.20)")
    DISCRETION = "discretion", _("The operator's discretion, which needs no reasons (XB II 5.21)")


class Days(NamedTuple):
    registration_day: date
    first_trading_day: date


class Filing(Case, Terms):
    """A request to register a series or a tap, or to amend the list. A tap's quantity is its new pieces."""

    form = models.OneToOneField(RequestDraft, models.PROTECT, related_name="+")
    purpose = models.CharField(max_length=20, choices=Purpose)
    basis = models.CharField(max_length=20, choices=Basis, blank=True)
    document = models.ForeignKey(InformationDocument, models.PROTECT, null=True, related_name="filings")
    security = models.ForeignKey(Security, models.PROTECT, null=True, related_name="filings")
    edit = models.JSONField(null=True)  # of an amendment: see `securities.edits.Edit`
    unmet = models.JSONField(default=list)  # requirements that bar the approval unless they are waived
    waivers = models.JSONField(default=dict)  # a ground and reasons by requirement
    requested_registration_day = models.DateField(null=True)
    requested_first_trading_day = models.DateField(null=True)
    drafted_registration_day = models.DateField(null=True)  # the issuer never sees these two
    drafted_first_trading_day = models.DateField(null=True)
    registration_day = models.DateField(null=True)
    first_trading_day = models.DateField(null=True)
    keler_statement = models.ForeignKey(Attachment, models.PROTECT, null=True, related_name="+")
    keler_at = models.DateTimeField(null=True)
    prospectus_published_at = models.DateTimeField(null=True)
    cleared_at = models.DateTimeField(null=True)

    @cached_property
    def rules(self) -> BondMarketRules:
        return bond_rules_on(self.opened_on)

    @property
    def issuer(self) -> Firm:
        assert self.party
        return self.party

    @property
    def current(self) -> "FiledVersion":
        return self.versions.latest("number")

    @property
    def days(self) -> Days | None:
        """As signed. Those of a new series are its entry's, which staff can also amend directly."""
        holder = self.security if self.purpose == Purpose.SERIES and self.security else self
        if holder.registration_day and holder.first_trading_day:
            return Days(holder.registration_day, holder.first_trading_day)
        return None

    @property
    def labelled_waivers(self) -> list[tuple[object, object, str]]:
        return [
            (Requirement(key).label, WaiverGround(waiver["ground"]).label, waiver["reasons"])
            for key, waiver in self.waivers.items()
        ]


class FiledVersion(AppendOnly):
    """The form as it was filed, or as it was cured."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    event = models.OneToOneField(CaseEvent, models.PROTECT, related_name="+")
    answers = models.JSONField()
    attachments = models.ManyToManyField(Attachment, related_name="+")
    fingerprint = models.CharField(max_length=16)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["filing", "number"], name="filed_once_a_number")]

    def get_absolute_url(self) -> str:
        return reverse("filed-form", args=[self.filing.reference, self.number])

    def read(self) -> Reading:
        attachments = self.attachments.select_related("file")
        return Reading(self.filing.form.form, self.filing.issuer, self.answers, attachments)
