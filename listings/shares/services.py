"""Listing a share: on BÉTa at a member's request (BT 3.1, 4.2), on Xtend by the operator (XT 4.2)."""

from dataclasses import replace
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.cases.steps import take_step
from exchange.errors import NotAllowed, Refused
from exchange.markets.market import Market
from exchange.resolutions.services import draft_resolution, sign_drafts
from listings.securities.edits import Edit
from listings.securities.models import Kind
from listings.securities.services import check_not_listed
from listings.shares.models import ShareListing

BETA_KEY, XTEND_KEY = "beta-request", "xtend-listing"
REVIEW, DRAFTED, REFUSAL_DRAFTED = "review", "drafted", "refusal-drafted"
PENDING = (REVIEW, DRAFTED, REFUSAL_DRAFTED)


@transaction.atomic
def ask_for_beta_share(*, by: User, note: str = "", **terms: Any) -> ShareListing:
    member = next((firm for firm in by.firms_as(Role.TRADER) if firm.is_investment_firm), None)
    if member is None:
        raise NotAllowed(_("Only a member's trader may ask for a share."), clause="BT 4.2")
    check_not_listed(isin=terms["isin"], ticker=terms["ticker"])
    own = ShareListing.objects.filter(party=member, state__in=PENDING, edit__isin=terms["isin"])
    if twin := own.first():
        raise Refused(_("You have already asked for this, in case %s.") % twin.reference, field="isin")
    listing = _new(BETA_KEY, Market.BETA, member, terms)
    take_step(listing, "ask", by=by, note=note, changes=terms)
    return listing


@transaction.atomic
def draft_beta_listing(
    listing: ShareListing, *, by: User, on_regulated_market: bool, keler_statement: str, **terms: Any
) -> None:
    if not on_regulated_market:
        message = _("BÉTa takes only shares that trade on a regulated market in the EEA.")
        raise Refused(message, clause="BT 3.1", field="on_regulated_market")
    if not keler_statement:
        raise Refused(_("KELER must have accepted the share."), clause="BT 3.1", field="keler_statement")
    edit = Edit.load(listing.edit)
    listing.edit = replace(edit, new=edit.new | terms).stored()
    take_step(listing, "draft-listing", by=by, note=keler_statement, changes=terms)
    _draft_listing(listing, by=by, clause="BT 4.1")


@transaction.atomic
def draft_refusal(listing: ShareListing, *, by: User, reasons: str) -> None:
    take_step(listing, "draft-refusal", by=by)
    draft_resolution(
        listing,
        by=by,
        title=_("Refusal of a registration"),
        template="resolutions/share_refusal.html",
        confidential=True,
        reasons=reasons,
    )


@transaction.atomic
def withdraw(listing: ShareListing, *, by: User, note: str) -> None:
    take_step(listing, "withdraw", by=by, note=note)
    listing.drafts.all().delete()


@transaction.atomic
def propose_xtend_share(*, by: User, issuer: Firm, **terms: Any) -> ShareListing:
    listing = _new(XTEND_KEY, Market.XTEND, issuer, {"issuer": issuer, **terms})
    take_step(listing, "propose", by=by, changes=terms)
    _draft_listing(listing, by=by, clause="XT 4.2")
    return listing


@transaction.atomic
def sign(listing: ShareListing, *, by: User) -> None:
    addition = _checked(listing) if listing.state == DRAFTED else None
    [resolution] = sign_drafts(listing, by=by)
    if addition:
        addition.carry_out(by=by, resolution=resolution)


def _new(kind: str, market: Market, party: Firm, terms: dict[str, Any]) -> ShareListing:
    edit = Edit(terms["isin"], {"market": market, "security_type": Kind.SHARE, **terms}, None)
    return ShareListing(kind=kind, market=market, party=party, title=terms["name"], edit=edit.stored())


def _draft_listing(listing: ShareListing, *, by: User, clause: str) -> None:
    _checked(listing)
    draft_resolution(
        listing,
        by=by,
        title=_("Registration"),
        template="resolutions/share_listing.html",
        edit=Edit.load(listing.edit),
        clause=clause,
    )


def _checked(listing: ShareListing) -> Edit:
    """The entry as it would be added today."""
    edit = Edit.load(listing.edit)
    if edit.new["first_trading_day"] <= clock.today():
        raise Refused(
            _("The first trading day must come after the day of signing."), field="first_trading_day"
        )
    addition = replace(edit, new={**edit.new, "registration_day": clock.today()})
    addition.check()
    return addition
