from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase
from django.template.loader import render_to_string
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.models import User
from exchange.api.base import OwnObjects, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from surveillance.alerts import serializers
from surveillance.alerts.chart import chart_of
from surveillance.alerts.forms import ACTIONS, PlaceForm
from surveillance.alerts.grids import AlertFilters
from surveillance.alerts.models import Alert
from surveillance.alerts.queries import orders_of, visible_alerts
from surveillance.alerts.serializers import SurveillanceAlertDetailSerializer as Detail
from surveillance.alerts.stepping import Move, frame_of
from surveillance.alerts.views import hand_out


def _endpoint(key: str) -> Any:
    chosen = ACTIONS[key]

    def take(self: "Alerts", request: Request, pk: str) -> Response:
        chosen.take(valid_form(chosen.form, request, alert=self.get_object(), user=caller(request)))
        return Response(Detail(self.get_object()).data)

    take.__name__ = key.replace("-", "_")  # the router finds the method by it
    described = extend_schema(
        summary=chosen.label, request=request_body(chosen.form.base_fields), responses=Detail
    )
    return described(action(["post"], detail=True, url_path=key)(take))


@extend_schema(tags=["surveillance"])
class Alerts(OwnObjects[Alert], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """The surveillance officer's inbox. Nobody else sees any."""

    queryset = Alert.objects.none()
    filterset_class = AlertFilters

    assign = _endpoint("assign")
    comment = _endpoint("comment")
    dismiss = _endpoint("dismiss")
    reopen = _endpoint("reopen")
    open_case = _endpoint("open-case")
    add_to_case = _endpoint("add-to-case")
    export = _endpoint("export")
    send = _endpoint("send")

    def visible_to(self, user: User) -> QuerySet[Alert]:
        return visible_alerts(user)

    def get_serializer_class(self) -> Any:
        return serializers.SurveillanceAlertSerializer if self.action == "list" else Detail

    @extend_schema(responses=serializers.InvolvedOrderSerializer(many=True), filters=False)
    @action(detail=True)
    def orders(self, request: Request, pk: str) -> Response:
        """The orders of a detector's pattern, as they now stand."""
        orders: Any = orders_of(self.get_object())
        page = serializers.InvolvedOrderSerializer(self.paginate_queryset(orders), many=True)
        return self.get_paginated_response(page.data)

    @extend_schema(
        parameters=[
            OpenApiParameter("at", description="An event's `place`. The pattern's first, if left out."),
            OpenApiParameter("move", enum=Move.values, description="One that leads nowhere stays there."),
        ],
        responses=serializers.BookFrameSerializer,
    )
    @action(detail=True)
    def book(self, request: Request, pk: str) -> Response:
        """The book just after one event of a pattern's day."""
        alert, form = self.get_object(), PlaceForm(request.query_params)
        if not form.is_valid():
            raise ValidationError({name: list(map(str, faults)) for name, faults in form.errors.items()})
        if (frame := frame_of(alert, **form.cleaned_data)) is None:
            raise Http404
        return Response(serializers.BookFrameSerializer(frame).data)

    @extend_schema(responses={(200, "image/svg+xml"): OpenApiTypes.STR})
    @action(detail=True)
    def chart(self, request: Request, pk: str) -> HttpResponseBase:
        """Prices, with the parties' orders and trades."""
        if (chart := chart_of(self.get_object())) is None:
            raise Http404
        return HttpResponse(render_to_string("alerts/chart.html", {"chart": chart}), "image/svg+xml")

    @extend_schema(
        parameters=[OpenApiParameter("number", int, OpenApiParameter.PATH)],
        responses={(200, "application/zip"): OpenApiTypes.BINARY},
    )
    @action(detail=True, url_path=r"evidence/(?P<number>[0-9]+)")
    def evidence(self, request: Request, pk: str, number: str) -> HttpResponseBase:
        """An export, by its `id`: the PDF, with a pattern's orders and events as tables."""
        return hand_out(self.get_object(), int(number), to=caller(request))
