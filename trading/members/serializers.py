from rest_framework import serializers

from exchange.accounts.models import ApiToken, Firm, User
from exchange.api.base import ExactField
from trading.members.models import (
    Algorithm,
    DirectClient,
    Membership,
    RightChange,
    RightSuspension,
    TraderBar,
    TraderLimit,
)
from trading.members.overview import Overview, Shortage, TraderRow


class TraderLimitSerializer(serializers.ModelSerializer[TraderLimit]):
    email = serializers.EmailField(source="trader.email")
    maximum_value = ExactField(allow_null=True, help_text="In EUR.")

    class Meta:
        model = TraderLimit
        fields = ["trader", "email", "firm", "maximum_value", "maximum_quantity"]


class RightChangeSerializer(serializers.ModelSerializer[RightChange]):
    resolution = serializers.CharField(allow_null=True)

    class Meta:
        model = RightChange
        fields = ["kind", "at", "ground", "resolution"]


class RightSuspensionSerializer(serializers.ModelSerializer[RightSuspension]):
    resolution = serializers.CharField()

    class Meta:
        model = RightSuspension
        fields = ["id", "ground", "last_day", "resolution"]


class MembershipSerializer(serializers.ModelSerializer[Membership]):
    firm_name = serializers.CharField(source="firm.name")
    message_limit = serializers.IntegerField(source="messages_per_second")
    suspensions = RightSuspensionSerializer(source="running", many=True)
    history = RightChangeSerializer(many=True)

    class Meta:
        model = Membership
        fields = [
            *("id", "firm", "firm_name", "market", "standing", "last_day"),
            *("message_limit", "suspensions", "history"),
        ]


class TraderBarSerializer(serializers.ModelSerializer[TraderBar]):
    class Meta:
        model = TraderBar
        fields = ["kind", "market", "reason", "started_at", "last_day"]


class MemberTraderSerializer(serializers.Serializer[TraderRow]):
    id = serializers.IntegerField(source="user.pk")
    name = serializers.CharField(source="user.name")
    email = serializers.EmailField(source="user.email")
    group = serializers.CharField(source="seat.group")
    is_head = serializers.BooleanField(source="seat.is_head")
    bars = TraderBarSerializer(many=True)


class DropCopyLoginSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["name", "email"]


class AlgorithmSerializer(serializers.ModelSerializer[Algorithm]):
    class Meta:
        model = Algorithm
        fields = ["id", "code", "name", "tested_on", "tested_with", "registered_at", "withdrawn_at"]


class DirectClientSerializer(serializers.ModelSerializer[DirectClient]):
    class Meta:
        model = DirectClient
        fields = ["id", "code", "name", "access", "registered_at", "withdrawn_at"]


class MemberTokenSerializer(serializers.ModelSerializer[ApiToken]):
    email = serializers.EmailField(source="user.email")

    class Meta:
        model = ApiToken
        fields = ["id", "email", "name", "hint", "created_at"]


class MemberOverviewSerializer(serializers.Serializer[Overview]):
    id = serializers.IntegerField(source="firm.pk")
    name = serializers.CharField(source="firm.name")
    rights = MembershipSerializer(many=True)
    traders = MemberTraderSerializer(many=True)
    drop_copies = DropCopyLoginSerializer(many=True)
    algorithms = AlgorithmSerializer(many=True)
    direct_clients = DirectClientSerializer(many=True, allow_null=True)
    tokens = MemberTokenSerializer(many=True, allow_null=True)
    password_set_at = serializers.DateTimeField(allow_null=True)


class MemberShortageSerializer(serializers.Serializer[Shortage]):
    market = serializers.CharField()
    active = serializers.IntegerField()
    least = serializers.IntegerField()


class VendorSerializer(serializers.ModelSerializer[Firm]):
    markets = serializers.SerializerMethodField()

    class Meta:
        model = Firm
        fields = ["id", "name", "markets"]

    def get_markets(self, firm: Firm) -> list[str]:
        return sorted(contract.market for contract in firm.vendor_contracts.all())
