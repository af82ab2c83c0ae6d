from enum import StrEnum
from functools import cached_property

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.cases.models import Case
from exchange.db.append_only import AppendOnly
from exchange.files.models import StoredFile
from exchange.markets.parameters import bond_rules_on
from exchange.markets.rules import BondMarketRules
from listings.disclosures.models import Disclosure
from listings.documents import annex
from listings.securities.models import Kind


class State(StrEnum):
    REVIEW = "review"
    DEFICIENT = "deficient"
    APPROVAL_DRAFTED = "approval-drafted"
    REFUSAL_DRAFTED = "refusal-drafted"
    UNCURED_REFUSAL_DRAFTED = "uncured-refusal-drafted"
    APPROVED = "approved"
    PUBLISHED = "published"
    REFUSED = "refused"
    WITHDRAWN = "withdrawn"


class Step(StrEnum):
    FILE = "file"
    ASK_FOR_CURE = "ask-for-cure"
    CURE = "cure"
    ASK_TO_OMIT = "ask-to-omit"
    DECIDE_OMISSION = "decide-omission"
    DRAFT_APPROVAL = "draft-approval"
    DRAFT_REFUSAL = "draft-refusal"
    PUBLISH = "publish"
    WITHDRAW = "withdraw"


class DocumentType(models.TextChoices):
    SINGLE = "single", _("Document of a single series")
    BASE = "base", _("Base document")
    SUPPLEMENT = "supplement", _("Supplement")


def items_for(document_type: str, security_type: str) -> list[annex.Item]:
    """The Annex 1 items that such a document answers."""
    return annex.required_items(
        government=security_type == Kind.GOVERNMENT, base=document_type == DocumentType.BASE
    )


class InformationDocument(Case):
    """A document or a supplement, and the case in which it is approved (XB II 4). Its issuer is `party`.

    `approved_at` is set by the signature, and `published_at` with the two links by the issuer's publication.
    Show an issuer those, never `state`, which also tells of unsigned drafts.
    """

    document_type = models.CharField(max_length=20, choices=DocumentType)
    security_type = models.CharField(max_length=20, choices=Kind)
    isin = models.CharField(max_length=12, blank=True)  # of a single series, if it has one yet
    amends = models.ForeignKey("self", models.PROTECT, null=True, related_name="supplements")
    approval_confidential = models.BooleanField()  # XB II 4.2
    approved_at = models.DateTimeField(null=True)
    published_at = models.DateTimeField(null=True)
    issuer_site_link = models.URLField(max_length=500, blank=True)
    supervisor_store_link = models.URLField(max_length=500, blank=True)
    disclosure = models.ForeignKey(Disclosure, models.PROTECT, null=True, related_name="+")

    @cached_property
    def rules(self) -> BondMarketRules:
        return bond_rules_on(self.opened_on)

    @property
    def is_approved(self) -> bool:
        """A withdrawn document keeps the time of its approval, but not its force."""
        return self.state in (State.APPROVED, State.PUBLISHED)

    @property
    def current(self) -> "DocumentVersion":
        """The latest version. None can follow the approval, so after it this is the approved one."""
        return self.versions.select_related("file").latest("number")

    @property
    def items(self) -> list[annex.Item]:
        return self.amends.items if self.amends else items_for(self.document_type, self.security_type)


class DocumentVersion(AppendOnly):
    """The file and its cross-reference list, as filed or as cured (XB II 4.3)."""

    document = models.ForeignKey(InformationDocument, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    page_count = models.PositiveIntegerField()
    pages = models.JSONField()  # a page number by item number
    filed_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["document", "number"], name="version_numbered_once")]

    @property
    def cross_references(self) -> list[tuple[annex.Item, int]]:
        return [(item, self.pages[item.number]) for item in annex.ITEMS if item.number in self.pages]


class Verdict(models.TextChoices):
    MET = "met", _("Met")
    FAILED = "failed", _("Not met")


class Mark(models.Model):
    """An officer's finding on one item of one version. The issuer never sees it."""

    version = models.ForeignKey(DocumentVersion, models.PROTECT, related_name="marks")
    item = models.CharField(max_length=2)
    verdict = models.CharField(max_length=10, choices=Verdict, blank=True)
    remark = models.TextField(blank=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["version", "item"], name="item_marked_once")]


class OmissionGround(models.TextChoices):
    HARM = "harm", _("It would seriously harm the issuer, and leaving it out misleads nobody")
    IMMATERIAL = "immaterial", _("It is immaterial to the issue and to the issuer's financial position")


class Omission(models.Model):
    """A request to leave an item, or a part of one, out (XB II 4.13)."""

    document = models.ForeignKey(InformationDocument, models.PROTECT, related_name="omissions")
    item = models.CharField(max_length=10)
    ground = models.CharField(max_length=20, choices=OmissionGround)
    reasons = models.TextField()
    granted = models.BooleanField(null=True)  # none: not decided yet

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return annex.headings(list(annex.ITEMS))[self.item]


class FinalTerms(AppendOnly):
    """The terms of one issue under a base document. The series need not be listed yet (XB II 4.1)."""

    document = models.ForeignKey(InformationDocument, models.PROTECT, related_name="final_terms")
    isin = models.CharField(max_length=12)
    issue_starts = models.DateField()
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    issuer_site_link = models.URLField(max_length=500)
    supervisor_store_link = models.URLField(max_length=500)
    disclosure = models.ForeignKey(Disclosure, models.PROTECT, related_name="+")
    published_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["pk"]


class SupplementOrder(Case):
    """The operator hears an issuer, and may then order it to supplement its document (XB II 4.10)."""

    concerns = models.ForeignKey(InformationDocument, models.PROTECT, related_name="orders")
    supplement_due = models.DateField(null=True)
    supplement = models.OneToOneField(
        InformationDocument, models.PROTECT, null=True, related_name="ordered_in"
    )
