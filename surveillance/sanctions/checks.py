"""What the rules forbid in a decision."""

from datetime import date

from dateutil.relativedelta import relativedelta
from django.utils.translation import gettext as _

from exchange import clock
from exchange.errors import Refused
from exchange.markets.parameters import bond_rules_on, rules_on
from exchange.web.formats import format_day, format_number
from listings.standing.grounds import DelistingGround
from listings.standing.services import check_delisting
from surveillance.sanctions.deadlines import comment_deadline
from surveillance.sanctions.history import history_of, next_step
from surveillance.sanctions.models import (
    UNANSWERED,
    UNNOTIFIED,
    GroundForDelisting,
    Measure,
    Meeting,
    Sanction,
)
from trading.members.models import Membership
from trading.members.standing import check_length_of_sanction, check_not_past


def check_heard(sanction: Sanction) -> None:
    def refusal(message: str, clause: str) -> Refused:
        return Refused(message, clause=sanction.clause(issuer=clause, member="3.2"), field="urgency")

    if sanction.urgency:
        return
    if sanction.state in UNNOTIFIED:
        raise refusal(_("Send the notice first, or record why the case cannot wait for it."), "14.11")
    if sanction.state in UNANSWERED and not (deadline := comment_deadline(sanction)).has_passed:
        message = _("The party has not answered, and may do so until the end of %(day)s.")
        raise refusal(message % {"day": format_day(deadline.day)}, "14.7")
    if sanction.meeting in (Meeting.ASKED, Meeting.GRANTED):
        raise refusal(_("A meeting is pending. It must first be minuted or declined."), "14.9")


def check_terms(sanction: Sanction) -> None:
    """Run at drafting and again at signing, since days pass and other cases are signed in between."""
    if sanction.fine is not None:
        _check_fine(sanction)
    check_not_past(sanction.last_day)
    if sanction.measure == Measure.BAN:
        _check_ban(sanction)
    elif sanction.measure in (Measure.SUSPENSION, Measure.DELISTING) and sanction.is_against_issuer:
        _check_securities(sanction)
    elif sanction.measure == Measure.SUSPENSION:
        check_length_of_sanction(membership_of(sanction), sanction.last_day)
    elif sanction.measure == Measure.TERMINATION:
        membership_of(sanction)


def check_ladder(sanction: Sanction, why_skipped: str) -> None:
    if why_skipped or sanction.measure == sanction.proposed_measure:
        return
    due = next_step(sanction.ladder, history_of(sanction))
    if sanction.ladder.index(Measure(sanction.measure)) > sanction.ladder.index(due):
        message = _("The next step for this party is “%(step)s”. Record why it is skipped.")
        clause = sanction.clause(issuer="14.3", member="3.3")
        raise Refused(message % {"step": due.label}, clause=clause, field="why_skipped")


def check_revision(sanction: Sanction, earlier: Sanction) -> None:
    clause = sanction.clause(issuer="14.8", member="3.2")
    if earlier.measure in (Measure.DELISTING, Measure.TERMINATION):
        raise Refused(_("Only a new registration or admission undoes this sanction."), clause=clause)
    if sanction.measure != Measure.REVOCATION and _is_heavier(sanction, earlier):
        raise Refused(_("A late answer cannot lead to a heavier sanction."), clause=clause)


def check_ground_for_delisting(
    sanction: Sanction, ground: str, *, breached_on: date | None, gravity: str
) -> None:
    def refusal(message: str, field: str) -> Refused:
        return Refused(message, clause="XB II 17.2", field=field)

    today = clock.today()
    rules = bond_rules_on(today)
    if ground == GroundForDelisting.FINES:
        if breached_on is None or breached_on > today:
            raise refusal(_("Give the day on which the breach happened."), "breached_on")
        since = breached_on - relativedelta(years=1)
        fines = sum(bool(each.fine) and since <= each.day < breached_on for each in history_of(sanction))
        if fines < rules.fines_before_delisting:
            message = _("This ground needs %(needed)d fines in the year before the breach, not %(found)d.")
            raise refusal(message % {"needed": rules.fines_before_delisting, "found": fines}, "ground")
    elif ground == GroundForDelisting.SUSPENSION:
        months = rules.months_suspended_before_delisting
        for security in sanction.securities():
            lasting = Sanction.objects.filter(suspensions__security=security, suspensions__lifted_at=None)
            starts = lasting.values_list("suspensions__started_at", flat=True)
            if not any(clock.day_of(start) + relativedelta(months=months) < today for start in starts):
                message = _("%(ticker)s has not been suspended as a sanction for over %(months)d months.")
                raise refusal(message % {"ticker": security.ticker, "months": months}, "ground")
    elif not gravity:
        raise refusal(_("Record what makes the breach very grave."), "gravity")


def membership_of(sanction: Sanction) -> Membership:
    if found := Membership.objects.current().filter(firm=sanction.firm, market=sanction.market).first():
        return found
    raise Refused(_("This trading right has ended."), clause="XB III 1.4")


def _check_fine(sanction: Sanction) -> None:
    assert sanction.fine is not None
    if sanction.is_against_issuer:
        bond_rules = bond_rules_on(sanction.opened_on)
        least, most = bond_rules.minimum_issuer_fine, bond_rules.maximum_issuer_fine
    else:
        rules = rules_on(sanction.market, sanction.opened_on)
        least, most = rules.minimum_member_fine, rules.maximum_member_fine
    if not least <= sanction.fine <= most:
        limits = {"least": format_number(least), "most": format_number(most)}
        clause = sanction.clause(issuer="16.3", member="3.6.2")
        raise Refused(_("A fine is HUF %(least)s to %(most)s.") % limits, clause=clause, field="amount")


def _check_ban(sanction: Sanction) -> None:
    rules = rules_on(sanction.market, sanction.opened_on)
    if not rules.shortest_ban <= (sanction.months or 0) <= rules.longest_ban:
        limits = {"least": rules.shortest_ban, "most": rules.longest_ban}
        message = _("A ban lasts %(least)d to %(most)d months.") % limits
        raise Refused(message, clause=sanction.clause(member="3.9.3"), field="months")


def _check_securities(sanction: Sanction) -> None:
    if not (securities := sanction.securities()):
        raise Refused(_("No listed security is left for this sanction."), field="security")
    if sanction.measure == Measure.DELISTING:
        for security in securities:
            day = last_trading_day(sanction, security.last_trading_day)
            check_delisting(
                security, ground=DelistingGround.SANCTION, last_trading_day=day, by_resolution=True
            )


def last_trading_day(sanction: Sanction, already_set: date | None) -> date:
    """A sanction never keeps a security on the list for longer."""
    assert sanction.last_day
    return min(sanction.last_day, already_set or date.max)


def _is_heavier(new: Sanction, old: Sanction) -> bool:
    if (new.fine or 0) > (old.fine or 0):
        return True
    if new.measure != old.measure:
        return new.ladder.index(Measure(new.measure)) > new.ladder.index(Measure(old.measure))
    if new.measure == Measure.BAN:
        return (new.months or 0) > (old.months or 0)
    is_wider = new.reach.difference(old.reach.all()).exists()
    return is_wider or (new.last_day or date.max) > (old.last_day or date.max)
