from collections.abc import Iterable

from django import forms
from django.db.models import QuerySet, TextChoices
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm
from exchange.accounts.roles import Role
from exchange.cases.forms import ReasonsForm
from exchange.files.fields import PdfField
from exchange.web.forms import DayField, Form, LongTextField
from listings.securities.forms import SecurityStepForm
from listings.securities.models import Security
from listings.standing.grounds import ON_REQUEST, WITHOUT_RESOLUTION, DelistingGround, SuspensionGround
from listings.standing.models import Suspension
from listings.standing.requests import proposed_last_trading_day


def _ground(grounds: Iterable[TextChoices]) -> forms.ChoiceField:
    return forms.ChoiceField(label=_("Ground"), choices=[(ground.value, ground.label) for ground in grounds])


def _order() -> LongTextField:
    return LongTextField(
        label=_("Text of the public notice"),
        help_text=_("Name the order or statement, with its number and date."),
    )


class SuspensionForm(SecurityStepForm, ReasonsForm):
    ground = _ground(ground for ground in SuspensionGround if ground != SuspensionGround.ORDER)

    field_order = ["security", "ground"]


class SuspensionOrderForm(SecurityStepForm):
    reasons = _order()


class LiftingForm(ReasonsForm):
    suspension = forms.ModelChoiceField(Suspension.objects.none(), label=_("Suspension"))

    field_order = ["suspension"]

    def prepare(self) -> None:
        lasting = Suspension.objects.filter(lifted_at=None, security__delisted=False)
        self.limit_choices("suspension", lasting.select_related("security"))


class LiftingOrderForm(LiftingForm):
    reasons = _order()


class DelistingForm(SecurityStepForm, ReasonsForm):
    ground = _ground(DelistingGround)
    last_trading_day = DayField(
        label=_("Last trading day"),
        help_text=_("For a maturity or a conversion, the day that KELER has set."),
    )

    field_order = ["security", "ground", "last_trading_day"]


class DelistingNoticeForm(DelistingForm):
    ground = _ground(WITHOUT_RESOLUTION)
    reasons = _order()


class RequestForm(SecurityStepForm):
    ground = _ground(ON_REQUEST)
    winding_up_from = DayField(
        label=_("Start of the winding-up or liquidation"),
        required=False,
        help_text=_("Only if there is one."),
    )
    reasons = LongTextField(label=_("What has happened"))
    proof = PdfField(label=_("Proof"), required=False, help_text=_("A buy-back must be proved (XB II 13.4)."))

    def securities(self) -> QuerySet[Security]:
        return super().securities().filter(issuer__in=self.user.firms_as(Role.ISSUER))


class GrantForm(ReasonsForm):
    last_trading_day = DayField(
        label=_("Last trading day"),
        help_text=_(
            "After a buy-back, the day after the notice. For a conversion, the day that KELER has set."
        ),
    )

    field_order = ["last_trading_day"]

    def prepare(self) -> None:
        self.initial = {"last_trading_day": proposed_last_trading_day(self.case)}


class SmeForm(Form):
    issuer = forms.ModelChoiceField(Firm.objects.filter(is_issuer=True), label=_("Issuer"))
    since = DayField(label=_("From"))
    is_sme = forms.BooleanField(
        label=_("It is a small or medium-sized enterprise"), required=False, initial=True
    )
