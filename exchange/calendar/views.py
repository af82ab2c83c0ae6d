from dataclasses import dataclass
from datetime import date

from django import forms
from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange import clock
from exchange.accounts.roles import Role
from exchange.api.base import Public, caller, valid
from exchange.calendar.models import DayOverride, current_calendar
from exchange.calendar.periods import ONE_DAY
from exchange.calendar.services import declare_day
from exchange.web.access import SignedInRequest, requires
from exchange.web.forms import DayField, Form, ShowRefusals, posted


@dataclass(frozen=True)
class UnusualDay:
    day: date
    is_trading_day: bool
    reason: str


def unusual_days() -> list[UnusualDay]:
    """The coming year's closed weekdays and open weekend days."""
    calendar, today = current_calendar(), clock.today()
    reasons = dict(DayOverride.objects.values_list("day", "reason"))
    return [
        UnusualDay(day, calendar.is_trading_day(day), reasons.get(day, ""))
        for day in (today + ONE_DAY * offset for offset in range(366))
        if calendar.is_trading_day(day) != (day.weekday() < 5) or day in reasons
    ]


class DayForm(Form):
    day = DayField(label=_("Day"))
    is_trading_day = forms.TypedChoiceField(
        label=_("Declare it"),
        choices=[("closed", _("No trading")), ("open", _("A trading day"))],
        coerce=lambda choice: choice == "open",
    )
    reason = forms.CharField(label=_("Reason"), max_length=200, help_text=_("The reason is public."))


@requires(Role.MARKET_SUPERVISOR)
def declare(request: SignedInRequest) -> HttpResponseBase:
    form = DayForm(*posted(request))
    if form.is_valid():
        with ShowRefusals(form):
            declare_day(by=request.user, **form.cleaned_data)
            messages.success(request, _("The calendar is changed. Open deadlines move with it."))
            return redirect("rules")
    return render(request, "form_page.html", {"form": form, "title": _("Open or close a day")})


class DaySerializer(serializers.Serializer[object]):
    day = serializers.DateField()
    is_trading_day = serializers.BooleanField()
    reason = serializers.CharField(max_length=200)


class PublicCalendar(Public):
    @extend_schema(tags=["public"], responses=DaySerializer(many=True))
    def get(self, request: Request) -> Response:
        """The days of the coming year that differ from Monday to Friday."""
        return Response(DaySerializer(unusual_days(), many=True).data)


class DeclareDay(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["calendar"], request=DaySerializer, responses={201: DaySerializer})
    def post(self, request: Request) -> Response:
        """Open or close a future day."""
        day = valid(DaySerializer, request)
        declare_day(by=caller(request), **day)
        return Response(DaySerializer(day).data, status.HTTP_201_CREATED)
