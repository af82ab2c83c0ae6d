"""Duties that start when something happens (XB II 9.1, 9.3 to 9.7)."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.errors import Refused
from exchange.web.formats import format_day
from listings.disclosures.models import Category, Disclosure
from listings.obligations.listing import Listing, Rulebook, listings_of, start_of
from listings.obligations.models import IssuerEvent
from listings.obligations.obligation import Obligation
from listings.securities.models import Security

# The rule that gives the period, and its clause.
PERIODS: dict[str, tuple[str, str]] = {
    Category.CONTACT_CHANGE: ("contact_change_period", "XB II 9.1"),
    Category.PAYMENT: ("decision_disclosure_period", "XB II 9.3, 9.7"),
    Category.MISSED_PAYMENT: ("decision_disclosure_period", "XB II 9.3, 9.7"),
    Category.EXERCISE_OF_RIGHTS: ("decision_disclosure_period", "XB II 9.4, 9.7"),
    Category.CHANGE_OF_RIGHTS: ("decision_disclosure_period", "XB II 9.5, 9.7"),
    Category.OTHER_VENUE: ("other_venue_period", "XB II 9.6"),
}


def of_event(event: IssuerEvent, listings: list[Listing], book: Rulebook) -> Obligation:
    category, day = Category(event.category), clock.day_of(event.happened_at)
    rule, clause = PERIODS[category]
    period = getattr(book.on(day), rule)
    reasoning = _(
        "Within %(period)s of %(day)s. That day does not count, and a period never ends on a day off."
    )
    return Obligation(
        issuer=event.issuer,
        security=event.security,
        event=event,
        category=category,
        task=f"{category.label}: {event.security}" if event.security else str(category.label),
        opens_at=event.happened_at,
        day=period.end(day, book.calendar),
        ends_on=max(
            (each.until for each in listings if event.security in (None, each.security)), default=day
        ),
        reasoning=reasoning % {"period": period, "day": format_day(day)},
        clause=clause,
    )


@transaction.atomic
def record_event(
    *, by: User, issuer: Firm, category: str, security: Security | None, day: date
) -> IssuerEvent:
    """The same event again gives the first record."""
    by.require(Role.ISSUER, for_firm=issuer)
    if day > clock.today():
        raise Refused(_("Record an event once it has happened."), field="day")
    if category == Category.CONTACT_CHANGE:
        security = None
    elif security is None:
        raise Refused(_("Choose the bond that it is about."), field="security")
    if not any(each.covers(day) for each in listings_of(issuer) if security in (None, each.security)):
        raise Refused(
            _("This duty binds only while the issuer's bond is listed."), clause="XB II 9.8", field="day"
        )
    Firm.objects.select_for_update(no_key=True).get(pk=issuer.pk)
    event, created = IssuerEvent.objects.get_or_create(
        issuer=issuer, category=category, security=security, happened_at=start_of(day)
    )
    if created:
        audit.record("obligation.event-recorded", event, by=by, issuer=issuer.pk, day=day)
    return event


@transaction.atomic
def withdraw_event(owed: Obligation, *, by: User) -> None:
    by.require(Role.ISSUER, for_firm=owed.issuer)
    if owed.event is None or owed.has_passed or owed.met_by:
        raise Refused(_("Only an event that is unpublished and not yet overdue can be withdrawn."))
    audit.record("obligation.event-withdrawn", owed.event, by=by)
    owed.event.delete()


def contacts_changed(firm: int) -> None:
    """A second change on one day needs a second notice only if the first has had its own."""
    issuer, today = Firm.objects.select_for_update(no_key=True).get(pk=firm), clock.today()
    if not any(listing.covers(today) for listing in listings_of(issuer)):
        return
    about = {"issuer": issuer, "category": Category.CONTACT_CHANGE}
    last = (
        IssuerEvent.objects.filter(**about, happened_at__gte=start_of(today)).order_by("happened_at").last()
    )
    if last and not Disclosure.objects.filter(**about, published_at__gte=last.happened_at).exists():
        return
    event = IssuerEvent.objects.create(**about, happened_at=clock.now() if last else start_of(today))
    audit.record("obligation.event-recorded", event, by=None, issuer=firm, day=today)
