import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.cases.models import Case
from exchange.files.models import StoredFile, new_token


class FormKind(models.TextChoices):
    GENERAL = "general", _("Registration request")
    SIMPLIFIED = "simplified", _("Simplified registration request")
    AMENDMENT = "amendment", _("Amendment request")


class Signature(models.TextChoices):
    NONE = "none", _("No electronic signature")
    INTACT = "intact", _("Electronic signature intact")
    EXTENDED = "extended", _("Changed after it was signed")
    BROKEN = "broken", _("Electronic signature broken")
    UNREADABLE = "unreadable", _("Signature could not be checked")


class RequestDraft(models.Model):
    """A form as its issuer is filling it in. Staff see only the versions that are filed from it."""

    key = models.CharField(primary_key=True, max_length=32, default=new_token)  # a serial would count drafts
    issuer = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    form = models.CharField(max_length=20, choices=FormKind)
    answers = models.JSONField(default=dict)  # text by row, valid or not
    writers = models.JSONField(default=dict)  # by row: the version, editor and name of its last change
    version = models.PositiveIntegerField(default=0)
    printed = models.CharField(max_length=16, blank=True)  # the fingerprint of the latest printout
    is_open = models.BooleanField(default=True)  # until it is filed, and again for a cure
    case = models.OneToOneField(Case, models.PROTECT, null=True, related_name="+")
    submission = models.UUIDField(default=uuid.uuid4)
    created_at = models.DateTimeField(default=clock.now)
    changed_at = models.DateTimeField(default=clock.now)
    changed_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-changed_at"]
        constraints = [models.UniqueConstraint(fields=["issuer", "submission"], name="request_started_once")]

    def get_absolute_url(self) -> str:
        return reverse("request-draft", args=[self.key])

    @property
    def title(self) -> str:
        return str(self.answers.get("name") or self.answers.get("security") or _("Untitled"))[:150]


class Attachment(models.Model):
    """A file in a row, with what was found in it on upload. A filed version keeps one that was taken off."""

    draft = models.ForeignKey(RequestDraft, models.CASCADE, related_name="attachments")
    row = models.CharField(max_length=40)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    page_count = models.PositiveIntegerField()
    searchable = models.BooleanField()
    signature = models.CharField(max_length=20, choices=Signature)
    fingerprint = models.CharField(max_length=16, blank=True)  # of the answers that a signed form stands for
    removed = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    @property
    def signature_tone(self) -> str:
        tones: dict[str, str] = {Signature.NONE: "plain", Signature.INTACT: "good", Signature.BROKEN: "bad"}
        return tones.get(self.signature, "warn")


def drafts_of(user: User) -> models.QuerySet[RequestDraft]:
    own = RequestDraft.objects.filter(issuer__in=user.firms_as(Role.ISSUER))
    return own.select_related("issuer", "changed_by", "case")
