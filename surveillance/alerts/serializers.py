from typing import Any

from rest_framework import serializers

from exchange.api.base import ExactField
from surveillance.alerts.models import Alert, AlertEvent, AlertState, AlertStep, Evidence
from trading.orders.models import Order


def _one_of(values: list[str]) -> serializers.CharField:
    return serializers.CharField(help_text=f"One of: {', '.join(values)}.")


class AlertPartySerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField()


class AlertEventSerializer(serializers.ModelSerializer[AlertEvent]):
    step = _one_of(AlertStep.values)
    by = serializers.EmailField(source="by.email", allow_null=True, help_text="None for the system.")

    class Meta:
        model = AlertEvent
        fields = ["at", "step", "by", "note"]


class EvidenceSerializer(serializers.ModelSerializer[Evidence]):
    name = serializers.CharField(source="archive.name")
    sha256 = serializers.CharField(source="archive.sha256")
    sent_at = serializers.DateTimeField(source="report.recorded_at", allow_null=True)

    class Meta:
        model = Evidence
        fields = ["id", "made_at", "name", "sha256", "sent_at"]


class SurveillanceAlertSerializer(serializers.ModelSerializer[Alert]):
    market = serializers.CharField(help_text="Empty if it concerns them all.")
    description = serializers.CharField(help_text="What was measured, against the thresholds.")
    parties = AlertPartySerializer(many=True)
    security = serializers.CharField(source="security.isin", allow_null=True)
    state = _one_of(AlertState.values)

    class Meta:
        model = Alert
        fields = [
            *("id", "kind", "market", "day", "parties", "security", "description", "figures", "link"),
            *("raised_at", "still_found", "state", "assignee"),
        ]


class SurveillanceAlertDetailSerializer(SurveillanceAlertSerializer):
    span = serializers.ListField(
        child=serializers.DateTimeField(), allow_null=True, help_text="A pattern's start and end."
    )
    cases: Any = serializers.SlugRelatedField(slug_field="reference", many=True, read_only=True)
    timeline = AlertEventSerializer(source="events", many=True, help_text="Newest first.")
    evidence = EvidenceSerializer(source="exports", many=True)

    class Meta(SurveillanceAlertSerializer.Meta):
        fields = [*SurveillanceAlertSerializer.Meta.fields, "span", "cases", "timeline", "evidence"]


class InvolvedOrderSerializer(serializers.ModelSerializer[Order]):
    member = AlertPartySerializer()
    trader = serializers.CharField(source="trader.name")
    price = ExactField(allow_null=True)

    class Meta:
        model = Order
        fields = [
            *("key", "entered_at", "member", "trader", "capacity", "client", "side", "price", "quantity"),
            *("filled", "status"),
        ]


class TapeLineSerializer(serializers.Serializer[Any]):
    place = serializers.CharField(help_text="Give it as `at` to step on from here.")
    time = serializers.DateTimeField()
    kind = serializers.SerializerMethodField()
    detail = serializers.CharField()
    orders = serializers.ListField(child=serializers.CharField(), help_text="Of a trade: buy, then sell.")
    price = ExactField(allow_null=True)
    quantity = serializers.IntegerField(allow_null=True)
    involved = serializers.BooleanField()

    def get_kind(self, line: Any) -> str:
        return type(line.event).__name__


class RestingOrderSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    member = serializers.CharField()
    price = ExactField(allow_null=True)
    quantity = serializers.IntegerField(help_text="Open, with what is hidden.")
    hidden = serializers.IntegerField()
    involved = serializers.BooleanField()


class BookFrameSerializer(serializers.Serializer[Any]):
    event = TapeLineSerializer(source="line")
    phase = serializers.CharField()
    bids = RestingOrderSerializer(many=True)
    asks = RestingOrderSerializer(many=True)
    left_out = serializers.IntegerField(help_text="How many deeper orders there are.")
