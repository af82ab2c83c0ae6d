from enum import StrEnum

from django.db import models

from exchange.accounts.models import User
from exchange.cases.models import Case, CaseEvent


class State(StrEnum):
    EXAMINING = "examining"
    REQUESTED = "requested"
    REPORTED = "reported"
    COMMENTED = "commented"
    FINISHED = "finished"
    CLOSED = "closed"


class Step(StrEnum):
    ORDER = "order"
    RENEW = "renew-mandate"
    REQUEST = "request-data"
    ANSWER = "answer"
    REPORT = "send-report"
    COMMENT = "comment"
    FINISH = "finish"
    CLOSE = "close"
    HAND_OVER = "hand-over"


class Examination:
    """What the final report quotes."""

    events: "models.Manager[CaseEvent]"

    @property
    def findings(self) -> CaseEvent:
        return self.events.filter(step=Step.REPORT).latest("pk")

    @property
    def comments(self) -> models.QuerySet[CaseEvent]:
        return self.events.filter(step=Step.COMMENT, pk__gt=self.findings.pk)


class Inspection(Case, Examination):
    """Of a member, on its premises (XB III 2.1)."""

    starts_on = models.DateField()
    # Primary keys, and no relation, because the letter of mandate is worded as the case is first saved.
    inspector_ids = models.JSONField()
    jointly_with = models.CharField(max_length=200, blank=True)  # XB III 2.2

    @property
    def inspectors(self) -> str:
        return ", ".join(
            User.objects.filter(pk__in=self.inspector_ids).order_by("name").values_list("name", flat=True)
        )


class DataRequest(Case, Examination):
    """An examination of a member by the data that it is asked for (XB III 2.1)."""
