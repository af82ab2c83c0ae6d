from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.models import User
from exchange.api.base import OwnObjects, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from exchange.billing.ledger import payments
from exchange.billing.ledger.access import accounts_seen_by, claims_seen_by
from exchange.billing.ledger.forms import ClaimFilters, MoneyForm, ReversalForm
from exchange.billing.ledger.grids import AccountFilters
from exchange.billing.ledger.models import Account, Claim, Entry
from exchange.billing.ledger.serializers import (
    AccountSerializer,
    ClaimSerializer,
    EntrySerializer,
    StatementSerializer,
)


def _entered(entry: Entry) -> Response:
    return Response(EntrySerializer(entry).data, status.HTTP_201_CREATED)


@extend_schema(tags=["fees"])
class Accounts(OwnObjects[Account], mixins.ListModelMixin):
    """Your firm's accounts, one for each currency. Staff see every firm's."""

    queryset = Account.objects.none()
    serializer_class = AccountSerializer
    filterset_class = AccountFilters
    ordering = ("pk",)

    def visible_to(self, user: User) -> QuerySet[Account]:
        return accounts_seen_by(user).prefetch_related("claims", "entries")

    @extend_schema(responses=StatementSerializer)
    def retrieve(self, request: Request, pk: str) -> Response:
        """The account line by line, with its running balance."""
        return Response(StatementSerializer(self.get_object()).data)

    @extend_schema(request=request_body(MoneyForm.base_fields), responses={201: EntrySerializer})
    @action(detail=True, methods=["post"])
    def refunds(self, request: Request, pk: str) -> Response:
        """Record that credit was paid back to the firm."""
        account, form = self.get_object(), valid_form(MoneyForm, request)
        return _entered(payments.record_refund(account, by=caller(request), **form.cleaned_data))


@extend_schema(tags=["fees"])
class Claims(OwnObjects[Claim], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """What your firm has or had to pay, with the working of its late interest. Staff see every firm's."""

    queryset = Claim.objects.none()
    serializer_class = ClaimSerializer
    filterset_class = ClaimFilters
    lookup_field = "reference"
    lookup_value_regex = "[A-Z0-9-]+"
    ordering = ("-pk",)

    def visible_to(self, user: User) -> QuerySet[Claim]:
        return claims_seen_by(user)

    @extend_schema(request=request_body(MoneyForm.base_fields), responses={201: EntrySerializer})
    @action(detail=True, methods=["post"], url_path="payments")
    def pay(self, request: Request, reference: str) -> Response:
        """Record a payment. What is left over meets the firm's other claims, or is kept as its credit."""
        claim, form = self.get_object(), valid_form(MoneyForm, request)
        return _entered(payments.record_payment(claim, by=caller(request), **form.cleaned_data))


@extend_schema(tags=["fees"])
class Entries(OwnObjects[Entry], mixins.ListModelMixin):
    """Payments, refunds, reductions and reversals."""

    queryset = Entry.objects.none()
    serializer_class = EntrySerializer
    ordering = ("-pk",)

    def visible_to(self, user: User) -> QuerySet[Entry]:
        return Entry.objects.filter(account__in=accounts_seen_by(user)).select_related("claim")

    @extend_schema(request=request_body(ReversalForm.base_fields), responses={201: EntrySerializer})
    @action(detail=True, methods=["post"])
    def reversal(self, request: Request, pk: str) -> Response:
        """Reverse a payment or a refund that was recorded by mistake."""
        entry, form = self.get_object(), valid_form(ReversalForm, request)
        return _entered(payments.reverse_entry(entry, by=caller(request), **form.cleaned_data))
