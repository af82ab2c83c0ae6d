from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from exchange import clock
from exchange.api.base import Public
from exchange.calendar.views import unusual_days
from exchange.markets.changes import new_value
from exchange.markets.market import Market
from exchange.markets.parameters import changes, parameters_of, rules_on
from exchange.web.access import public


@public
def rules_page(request: HttpRequest) -> HttpResponse:
    in_force = [rules_on(market, clock.today()) for market in Market]
    parameters = {name: field for market in Market for name, field in parameters_of(market).items()}
    context = {
        "markets": list(Market),
        "parameters": [
            (field.metadata, [getattr(rules, name, None) for rules in in_force])
            for name, field in parameters.items()
        ],
        "changes": [
            (change, parameters[change.name].metadata, new_value(change))
            for market in Market
            for change in changes(market).select_related("resolution")
        ],
        "days": unusual_days(),
    }
    return render(request, "markets/rules.html", context)


class ParameterSerializer(serializers.Serializer[object]):
    market = serializers.ChoiceField(Market.choices)
    name = serializers.CharField()
    value = serializers.CharField()
    clause = serializers.CharField()


class PublicParameters(Public):
    @extend_schema(tags=["public"], responses=ParameterSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The rule values in force today."""
        in_force = {market: rules_on(market, clock.today()) for market in Market}
        rows = [
            {
                "market": market,
                "name": name,
                "value": getattr(rules, name),
                "clause": field.metadata["clause"],
            }
            for market, rules in in_force.items()
            for name, field in parameters_of(market).items()
        ]
        return Response(ParameterSerializer(rows, many=True).data)
