"""What a request's case shows besides its timeline."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.cases.procedure import Fact, Section, procedure_of
from exchange.web.formats import format_day
from listings.registration.amendment_checks import time_limit
from listings.registration.clearing import can_publish
from listings.registration.conditions import Condition, conditions_of
from listings.registration.face_value import missing_rate, unmet_requirements
from listings.registration.models import AWAITING_CONDITIONS, FiledVersion, Filing, Purpose, Requirement, Step
from listings.requests.models import Attachment
from listings.requests.reading import ANNEXES
from listings.securities.edits import Edit

WAYS = {
    Requirement.PUBLICATION: Step.PUBLISH,
    Requirement.KELER: Step.PROVE,
    Requirement.LANGUAGE: Step.INTRODUCE,
    Requirement.INVESTOR_CONTACT: Step.INTRODUCE,
}


@dataclass(frozen=True)
class Change:
    row: str
    title: str
    old: str
    new: str


def facts(filing: Filing) -> Iterator[Fact]:
    if filing.purpose == Purpose.AMENDMENT:
        yield _("ISIN"), filing.isin
        if limit := time_limit(filing, filing.current.read()):
            yield _("Request due by"), f"{format_day(limit.day)}: {limit.reasoning} ({limit.clause})"
            yield _("Filed in time"), filing.opened_on <= limit.day
        return
    yield from filing.labelled_terms
    if days := filing.days:
        yield _("Registration day"), days.registration_day
        yield _("First trading day"), days.first_trading_day
    else:
        yield _("First trading day asked for"), filing.requested_first_trading_day


def sections(filing: Filing, user: User) -> Iterator[Section]:
    is_issuer = user.may_act(Role.ISSUER, for_firm=filing.party)
    if conditions := conditions_of(filing):
        can_act = is_issuer and filing.state in AWAITING_CONDITIONS
        rows = [(each, _way(filing, each) if can_act else None) for each in conditions]
        yield (
            "registration/conditions.html",
            {"rows": rows, "missed": any(each.is_missed for each in conditions)},
        )
    current = filing.current
    yield (
        "registration/request.html",
        {
            "versions": filing.versions.select_related("event__by", "filing"),
            "changes": changes_in(current),
            "edit": Edit.load(filing.edit) if filing.edit else None,
            "attachments": [(_label(filing, each), each) for each in filed_attachments(filing)],
            "unmet": [
                Requirement(key).label for key in unmet_requirements(filing) if key not in filing.waivers
            ],
            "missing_rate": missing_rate(filing),
            "waiver_reasons": current.answers.get("waiver_reasons"),
            "reopened": is_issuer and filing.form.is_open,
        },
    )


def _label(filing: Filing, attachment: Attachment) -> object:
    return ANNEXES[filing.form.form].rows[attachment.row].label


def filed_attachments(filing: Filing) -> list[Attachment]:
    """Those of the latest version, and a statement of KELER that came after it."""
    filed = list(filing.current.attachments.select_related("file"))
    if filing.document:  # which may have a newer version on its own case
        latest = filing.document.current.file
        filed = [each for each in filed if each.row != "document" or each.file == latest]
    statement = filing.keler_statement
    return [*filed, statement] if statement and statement not in filed else filed


def changes_in(version: FiledVersion) -> list[Change]:
    """What a cure changed."""
    earlier = version.filing.versions.filter(number=version.number - 1).first()
    if earlier is None:
        return []
    old, new = earlier.read(), version.read()
    return [
        Change(name, str(row.label), str(old.text(row)), str(new.text(row)))
        for name, row in new.annex.rows.items()
        if (old.answers.get(name), old.files.get(name)) != (new.answers.get(name), new.files.get(name))
    ]


def _way(filing: Filing, condition: Condition) -> str | None:
    if condition.met_at or condition.waived:
        return None
    if condition.key == Requirement.PUBLICATION and not can_publish(filing):
        return reverse("documents")  # final terms or a supplement are left
    return procedure_of(filing).url_of(WAYS[condition.key], filing)
