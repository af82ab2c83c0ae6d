"""What a draft must satisfy to be saved, and to be released. Its content is the issuer's own affair."""

from django.utils.translation import gettext as _

from exchange import clock
from exchange.errors import Refused
from listings.disclosures.categories import ABOUT_SECURITIES, ACCOUNTS, DATED, RESERVED
from listings.disclosures.models import DisclosureDraft

MOST_FILES = 20


def check_sound(draft: DisclosureDraft) -> None:
    if draft.category in RESERVED or (draft.corrects and draft.corrects.category in RESERVED):
        raise Refused(_("Documents and floating rates are published and corrected on their own forms."))
    if draft.corrects and draft.corrects.issuer_id != draft.issuer_id:
        raise Refused(_("An issuer can correct only its own disclosures."))
    if draft.securities.exclude(issuer=draft.issuer).exists():
        raise Refused(_("Choose only this issuer's securities."), field="securities")
    if draft.body_hu and not draft.title_hu:
        raise Refused(_("The Hungarian text needs a title."), field="title_hu")
    if draft.body_en and not draft.title_en:
        raise Refused(_("The English text needs a title."), field="title_en")
    if not draft.texts:
        raise Refused(_("Give a title in Hungarian, in English or in both."), clause="XB II 10.2")
    if draft.files.count() > MOST_FILES:
        raise Refused(_("Attach at most %(count)d files.") % {"count": MOST_FILES}, field="attachments")


def check_complete(draft: DisclosureDraft) -> None:
    if not draft.issuer.securities.exists():  # anyone can sign up as an issuer, and nobody reviews
        raise Refused(
            _("An issuer can publish once a security of its own is on the list."), clause="XB II 10.1"
        )
    if draft.category in ABOUT_SECURITIES and not draft.securities.exists():
        raise Refused(_("Choose the securities that it is about."))
    if draft.category in DATED and not draft.concerns:
        raise Refused(_("Give the year end or the payment day that it concerns."))
    if draft.category in ACCOUNTS and draft.concerns and draft.concerns >= clock.today():
        raise Refused(_("That financial year has not ended yet."), clause="XB II 7.1")
    if draft.files.exists():
        return
    if draft.category in ACCOUNTS:
        raise Refused(_("Attach the accounts and the auditor's report."), clause="XB II 7.1")
    if not all(text.body for text in draft.texts):
        raise Refused(_("Write a text under each title, or attach a file."))
