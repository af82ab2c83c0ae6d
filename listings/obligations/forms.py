from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.web.forms import AmountField, DayField
from listings.bonds import CouponType
from listings.disclosures.forms import IssuerForm
from listings.disclosures.models import Category
from listings.obligations.events import PERIODS
from listings.obligations.listing import BONDS
from listings.obligations.models import Law
from listings.securities.models import Security


class YearForm(IssuerForm):
    year_end = DayField(label=_("End of your last financial year"))
    law = forms.ChoiceField(label=_("Law that governs your accounts"), choices=Law.choices)
    foreign_due = DayField(
        label=_("Foreign law's last day for publishing that year's accounts"),
        required=False,
        help_text=_("Only under a foreign law. It counts up to the limit of XB II 7.1."),
    )
    consolidates = forms.BooleanField(label=_("We must also prepare consolidated accounts"), required=False)


class EventForm(IssuerForm):
    category = forms.ChoiceField(
        label=_("What has happened or been decided"),
        choices=[("", "---------"), *((each, Category(each).label) for each in PERIODS)],
    )
    security = forms.ModelChoiceField(
        Security.objects.none(),
        label=_("Bond"),
        to_field_name="isin",
        required=False,
        help_text=_("Not needed for a change of contact details."),
    )
    day = DayField(
        label=_("Day"), help_text=_("Of the decision or change, or when you learnt of the admission.")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offer("security", Security.objects.filter(issuer__in=self.issuers, **BONDS))


class RateForm(IssuerForm):
    security = forms.ModelChoiceField(Security.objects.none(), label=_("Security"), to_field_name="isin")
    period_start = DayField(label=_("Start of the period"))
    rate = AmountField(label=_("Rate, % a year"), whole_digits=3, min_value=0)
    correction = forms.BooleanField(
        label=_("This corrects a rate reported for the same period"), required=False
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["issuer"]
        floating = Security.objects.filter(coupon_type=CouponType.FLOATING, delisted=False)
        self.offer("security", floating.filter(issuer__in=self.issuers))
