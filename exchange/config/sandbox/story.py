"""The sandbox's past, told through the same services that people use."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

from dateutil.relativedelta import relativedelta
from django.core.files.base import ContentFile

from exchange import clock
from exchange.accounts import firms
from exchange.accounts.invitations import create_user
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.calendar.periods import Calendar
from exchange.config.sandbox import cast
from exchange.files.models import StoredFile
from exchange.files.pdf import render_pdf
from exchange.files.storage import stored
from exchange.markets.market import Market
from exchange.resolutions.services import sign_drafts
from listings.registration import desk_steps, issuer_steps
from listings.registration.models import Filing
from listings.securities.models import Kind
from listings.securities.services import list_security
from surveillance.sanctions import services as sanctions
from surveillance.sanctions.models import Sanction
from trading.members.admission import admit, propose_admission

FIRST_DAY = 26  # trading days ago
FIRST_TRADING_DAY = 20


class Story:
    def __init__(self) -> None:
        self.people: dict[str, User] = {}
        self.filings: dict[str, Filing] = {}

    def chapters(self) -> dict[int, Callable[[], None]]:
        """By how many trading days ago each happened."""
        return {
            FIRST_DAY: self.found_the_venue,
            24: self.register_the_bonds,
            14: self.notice_a_breach,
            9: self.receive_requests,
            6: self.review_and_fine,
            2: self.leave_work_waiting,
        }

    def found_the_venue(self) -> None:
        for account in cast.ACCOUNTS:
            self.people[account.handle] = user = create_user(
                email=account.email, name=account.name, password=None
            )
            firms.grant_roles(user=user, firm=self._found(account), roles=account.roles, by=None)
        for firm in Firm.objects.filter(is_investment_firm=True):
            for market in Market:
                by = self.people["market-supervisor"]
                admit(
                    propose_admission(by=by, firm=firm, market=market, contract="Sample"), by=self.signatory
                )
        for issuer, ticker, name, currency, face_value, coupon, years, price in cast.BONDS:
            self._file(issuer, ticker, name, currency, face_value, coupon, years, price)
        for issuer, ticker, name, tick, price in cast.XTEND_SHARES:
            firm = self._firm(issuer)
            self._list(
                Market.XTEND, ticker, f"{name} (fictional)", "HUF", Decimal(tick), Decimal(price), firm
            )
        for ticker, name, price in cast.BETA_SHARES:
            self._list(Market.BETA, ticker, name, "EUR", cast.beta_tick(Decimal(price)), Decimal(price), None)

    def register_the_bonds(self) -> None:
        for filing in self.filings.values():
            self._draft_approvals(filing, days_ahead=24 - FIRST_TRADING_DAY)
            desk_steps.sign(filing, by=self.signatory)
            issuer_steps.publish_document(
                filing,
                by=filing.opened_by,
                issuer_site_link=f"https://issuer.{cast.DOMAIN}/{filing.ticker}.pdf",
                supervisor_store_link=f"https://supervisor.{cast.DOMAIN}/{filing.ticker}.pdf",
            )

    def notice_a_breach(self) -> None:
        facts = "The issuer published the change of its investor contact nine trading days late."
        self.breach = self._notify("issuer-3", "Late notice of a new investor contact", facts, "XB II 9.1")

    def receive_requests(self) -> None:
        self._file("issuer", "SZELC", "Szélmalom C", "HUF", 50_000_000, "6.6", 6, "100")
        self._file("issuer-3", "HARSB", "Hársfa B", "EUR", 100_000, "3.9", 5, "99.8")
        self._file("issuer-2", "KEKTOB", "Kéktó B", "HUF", 50_000_000, "7.4", 3, "100")

    def review_and_fine(self) -> None:
        filing = self.filings["SZELC"]
        desk_steps.send_deficiency_notice(
            filing,
            by=self.people["listing-officer"],
            defects="The risk factors (Annex 1, item 3) do not cover the price of electricity.\n"
            "The statement of responsibility (item 15) is not signed.",
            due=desk_steps.earliest_cure_day(filing),
        )
        sanctions.draft_fine(
            self.breach,
            by=self.people["surveillance-officer"],
            amount=Decimal(300_000),
            reasons="The issuer did not answer the notice. Investors could not reach it for two weeks.",
            why_no_warning="The delay fell on a coupon date, when investors most need a contact.",
        )
        sign_drafts(self.breach, by=self.signatory)

    def leave_work_waiting(self) -> None:
        self._draft_approvals(self.filings["HARSB"], days_ahead=12)
        self._file("issuer-4", "PIPACSA", "Pipacs A", "EUR", 100_000, "8.25", 3, "98.5")
        facts = "The issuer's decision to buy back part of its series A has not been published."
        self._notify("issuer", "Buy-back decision not published", facts, "XB II 9.7")
        facts = "The issuer did not answer the operator's message within eight trading days."
        answered = self._notify("issuer-2", "Message left unanswered", facts, "XB II 6.2")
        sanctions.comment(
            answered, by=self.people["issuer-2"], comments="Az üzenet egy megszűnt címre érkezett."
        )

    @property
    def signatory(self) -> User:
        return self.people["signatory"]

    def _firm(self, handle: str) -> Firm:
        return self.people[handle].held[0].firm

    def _found(self, account: cast.Account) -> Firm:
        if not account.firm:
            return firms.operator()
        return firms.create_firm(
            by=None,
            name=account.firm,
            language=account.language,
            is_issuer=Role.ISSUER in account.roles,
            is_investment_firm=Role.TRADER in account.roles,
        )

    def _file(
        self,
        issuer: str,
        ticker: str,
        name: str,
        currency: str,
        face: int,
        coupon: str,
        years: int,
        price: str,
    ) -> None:
        name = f"{name} {clock.today().year + years} (fictional)"
        self.filings[ticker] = issuer_steps.file_request(
            by=self.people[issuer],
            issuer=self._firm(issuer),
            document=_sample_document(ticker, name, self._firm(issuer)),
            name=name,
            security_type=Kind.BOND,
            isin=cast.made_up_isin(ticker),
            ticker=ticker,
            currency=currency,
            face_value=Decimal(face),
            quantity=200,
            coupon_rate=Decimal(coupon),
            issue_date=clock.today(),
            maturity=clock.today() + relativedelta(years=years),
            registration_price=Decimal(price),
        )

    def _draft_approvals(self, filing: Filing, *, days_ahead: int) -> None:
        day, officer = _in(days_ahead), self.people["listing-officer"]
        desk_steps.draft_approvals(filing, by=officer, registration_day=day, first_trading_day=day)

    def _list(
        self,
        market: Market,
        ticker: str,
        name: str,
        currency: str,
        tick: Decimal,
        price: Decimal,
        issuer: Firm | None,
    ) -> None:
        list_security(
            by=None,
            market=market,
            issuer=issuer,
            name=name,
            security_type=Kind.SHARE,
            isin=cast.made_up_isin(ticker),
            ticker=ticker,
            currency=currency,
            tick=tick,
            registration_price=price,
            registration_day=clock.today(),
            first_trading_day=_in(FIRST_DAY - FIRST_TRADING_DAY),
            cleared=True,
        )

    def _notify(self, issuer: str, subject: str, facts: str, rules: str) -> Sanction:
        officer, firm = self.people["surveillance-officer"], self._firm(issuer)
        return sanctions.notify_of_breach(
            by=officer, issuer=firm, subject=subject, facts=facts, rules_breached=rules
        )


def _in(trading_days: int) -> date:
    return Calendar().add_trading_days(clock.today(), trading_days)


def _sample_document(ticker: str, name: str, issuer: Firm) -> StoredFile:
    pdf = render_pdf("sandbox/sample_document.html", {"name": name, "issuer": issuer})
    with stored(ContentFile(pdf, name=f"{ticker} information document.pdf")) as file:
        file.save()
    return file
