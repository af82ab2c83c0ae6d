from enum import StrEnum

from django.db import models

from exchange.cases.models import Case
from exchange.files.models import StoredFile
from exchange.markets.parameters import bond_rules_on
from exchange.markets.rules import BondMarketRules
from listings.securities.models import Security, Terms


class State(StrEnum):
    REVIEW = "review"
    DEFICIENT = "deficient"
    APPROVAL_DRAFTED = "approval-drafted"
    REFUSAL_DRAFTED = "refusal-drafted"
    UNCURED_REFUSAL_DRAFTED = "uncured-refusal-drafted"
    APPROVED = "approved"
    POSTPONEMENT_DRAFTED = "postponement-drafted"
    REGISTERED = "registered"
    REFUSED = "refused"
    WITHDRAWN = "withdrawn"


class Step(StrEnum):
    FILE = "file"
    ASK_FOR_CURE = "ask-for-cure"
    CURE = "cure"
    DRAFT_APPROVAL = "draft-approval"
    DRAFT_REFUSAL = "draft-refusal"
    DRAFT_POSTPONEMENT = "draft-postponement"
    PUBLISH = "publish"
    WITHDRAW = "withdraw"


class Filing(Case, Terms):
    """A request to register a series on XBond, together with its information document."""

    document = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")  # the latest version
    document_approval_confidential = models.BooleanField()  # XB II 4.2
    requested_first_trading_day = models.DateField(null=True)
    registration_day = models.DateField(null=True)  # these two as last drafted
    first_trading_day = models.DateField(null=True)
    security = models.OneToOneField(Security, models.PROTECT, null=True, related_name="filing")
    issuer_site_link = models.URLField(max_length=500, blank=True)
    supervisor_store_link = models.URLField(max_length=500, blank=True)

    @property
    def rules(self) -> BondMarketRules:
        return bond_rules_on(self.opened_on)
