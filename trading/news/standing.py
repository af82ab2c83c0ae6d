"""A suspension is a halt that comes from the security list, and it is announced as any other."""

from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrPromise

from listings.securities.models import Security
from trading.news.services import announce


def announce_suspension(security: int) -> None:
    _tell(security, _("%(ticker)s: suspended"), _("Trading in %(ticker)s is suspended until further notice."))


def announce_resumption(security: int) -> None:
    text = _("The suspension of %(ticker)s is lifted. Unless it is halted, it trades again after an auction.")
    _tell(security, _("%(ticker)s: suspension lifted"), text)


def _tell(pk: int, title: StrPromise, text: StrPromise) -> None:
    security = Security.objects.get(pk=pk)

    def fill_in(sentence: StrPromise) -> str:
        return str(sentence) % {"ticker": security.ticker}

    worded = lazy(fill_in, str)
    announce(by=None, title=worded(title), text=worded(text), security=security)
