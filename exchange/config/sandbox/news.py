"""What the sandbox's issuers publish, and the one thing that an issuer fails to."""

from datetime import timedelta
from typing import Any

from exchange import clock
from exchange.config.sandbox import paperwork
from exchange.config.sandbox.people import People
from listings.disclosures.drafts import release, save_draft
from listings.disclosures.models import Category, Disclosure
from listings.obligations.events import record_event
from listings.obligations.queries import obligations_of
from listings.securities.models import Security
from listings.standing.decisions import lift_on_order, suspend_on_order
from listings.standing.models import Suspension

STORY_ENDS_WITHIN = timedelta(days=45)


def publish_accounts_due(people: People, handle: str) -> None:
    """In early summer the accounts fall due during the story, and every issuer would miss them."""
    for owed in obligations_of(people.firm(handle)):
        if owed.category == Category.ANNUAL_ACCOUNTS and owed.day <= clock.today() + STORY_ENDS_WITHIN:
            _release(
                people,
                handle,
                attachments=[paperwork.attachment("Annual accounts.pdf")],
                category=owed.category,
                concerns=owed.concerns,
                title_hu="Éves beszámoló és könyvvizsgálói jelentés",
                title_en="Annual accounts and auditor's report",
            )


def announce_a_wind_farm(people: People, *, megawatts: int, corrects: Disclosure | None = None) -> Disclosure:
    return _release(
        people,
        "issuer",
        "SZELA",
        "SZELB",
        category=Category.INSIDE_INFORMATION,
        corrects=corrects,
        title_hu="Helyesbítés: az új szélerőműpark teljesítménye" if corrects else "Új szélerőműpark épül",
        title_en="Correction: capacity of the new wind farm"
        if corrects
        else "A new wind farm is to be built",
        body_hu=f"A társaság építési engedélyt kapott egy {megawatts} MW-os szélerőműparkra.",
        body_en=f"The company has received the building permit for a wind farm of {megawatts} MW.",
    )


def announce_a_warehouse(people: People) -> None:
    _release(
        people,
        "issuer-2",
        category=Category.OTHER,
        title_hu="Megnyílt az új raktárközpont",
        body_hu="A társaság ma átadta 24 000 négyzetméteres raktárközpontját.",
    )


def suspend_until_the_news(people: People) -> None:
    suspend_on_order(
        by=people["listing-officer"],
        security=Security.objects.get(ticker="PIPACS"),
        reasons="The authority has ordered it until the issuer publishes the results of its clinical trial.",
    )


def publish_and_resume(people: People) -> None:
    _release(
        people,
        "issuer-4",
        "PIPACS",
        category=Category.INSIDE_INFORMATION,
        title_hu="A klinikai vizsgálat eredménye",
        title_en="Results of the clinical trial",
        body_hu="A második fázisú vizsgálat elérte elsődleges végpontját.",
        body_en="The phase two trial has met its primary endpoint.",
    )
    lift_on_order(
        by=people["listing-officer"],
        suspension=Suspension.objects.get(security__ticker="PIPACS"),
        reasons="The results are published, and the authority has withdrawn its order.",
    )


def decide_and_keep_quiet(people: People) -> None:
    """The missed obligation for staff to find."""
    record_event(
        by=people["issuer-3"],
        issuer=people.firm("issuer-3"),
        category=Category.CHANGE_OF_RIGHTS,
        security=Security.objects.get(ticker="HARSA"),
        day=clock.today(),
    )


def _release(people: People, handle: str, *tickers: str, **content: Any) -> Disclosure:
    by, securities = people[handle], Security.objects.filter(ticker__in=tickers)
    content.setdefault("attachments", [])
    draft = save_draft(None, by=by, issuer=people.firm(handle), securities=securities, **content)
    item = release(draft, by=by).disclosure
    assert item
    return item
