from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.billing.models import Charge, Tariff, priced_charges
from exchange.calendar.models import current_calendar
from exchange.errors import Refused
from exchange.parts import Fee, parts
from exchange.web.formats import format_day

STAFF = (Role.ADMINISTRATOR, Role.LISTING_OFFICER)
PAYERS = (Role.ISSUER, Role.FIRM_ADMINISTRATOR)


def fees() -> dict[str, Fee]:
    return {fee.key: fee for part in parts() for fee in part.fees}


def tariffs_of(fee: Fee) -> list[Tariff]:
    """Latest first. Of two for the same day, the one that was set last counts."""
    by_day = {each.effective_from: each for each in Tariff.objects.filter(fee=fee.key).order_by("pk")}
    return [by_day[day] for day in sorted(by_day, reverse=True)]


def charges_seen_by(user: User) -> QuerySet[Charge]:
    return (
        priced_charges() if user.holds(*STAFF) else priced_charges().filter(firm__in=user.firms_as(*PAYERS))
    )


@transaction.atomic
def charge(firm: Firm, fee: Fee, *, day: date, subject: str, cause: str) -> None:
    """Once for each cause, however often it is called."""
    details = {"firm": firm, "day": day, "subject": subject}
    incurred, is_new = Charge.objects.get_or_create(fee=fee.key, cause=cause, defaults=details)
    if is_new:
        audit.record("fee.incurred", incurred, by=None, fee=fee.key, firm=firm.pk, day=day, cause=cause)


@transaction.atomic
def set_tariff(*, by: User, fee: str, amount: Decimal, effective_from: date) -> Tariff:
    """A first tariff may reach back, to price what was incurred while it was unset. A change may not."""
    by.require(Role.ADMINISTRATOR)
    earliest = current_calendar().add_trading_days(clock.today(), 1)
    if (
        effective_from < earliest
        and Tariff.objects.filter(fee=fee, effective_from__lte=effective_from).exists()
    ):
        message = _("A change published today takes effect on %s at the earliest.")
        raise Refused(message % format_day(earliest), clause="XB VI 2", field="effective_from")
    tariff = Tariff.objects.create(fee=fee, amount=amount, effective_from=effective_from)
    audit.record("tariff.set", tariff, by=by, fee=fee, amount=amount, effective_from=effective_from)
    return tariff
