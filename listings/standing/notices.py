from datetime import date

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation

from exchange.accounts import firms
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.authority.reports import tell_authority
from exchange.mail.letters import absolute_url, send_letter
from exchange.resolutions.models import Resolution
from listings.securities.models import Security
from listings.standing.grounds import delisting_clause, suspension_clause
from listings.standing.models import Event, Notice


def announce(
    security: Security,
    event: Event,
    *,
    by: User | None,
    ground: str,
    reasons: str,
    resolution: Resolution | None,
    last_trading_day: date | None = None,
) -> None:
    """Publish it, and tell the authority and the issuer. A confidential resolution lends it no words."""
    secret = resolution is not None and resolution.confidential
    notice = Notice.objects.create(
        security=security,
        event=event,
        ground=ground,
        reasons="" if secret else reasons,
        resolution=None if secret else resolution,
        last_trading_day=last_trading_day,
    )
    audit.record(f"standing.{event}", security, by=by, ground=ground, reasons=reasons, resolution=resolution)
    context = {"notice": notice, "link": absolute_url(reverse("security", args=[security.isin]))}
    with translation.override(firms.operator().language):
        subject, text = render_to_string("letters/standing.txt", context, using="text").split("\n---\n", 1)
    clause = (delisting_clause if event == Event.DELISTING else suspension_clause)(security.market)
    tell_authority(by=by, subject=subject, text=text.strip(), clause=clause)
    if issuer := security.issuer:
        officers = [user.email for user in firms.holders([Role.ISSUER], at=issuer)]
        send_letter("letters/standing.txt", context, to=officers, language=issuer.language)
