"""Publication. The issuer publishes by itself, and nobody reviews it (XB II 10.6, 10.8)."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from django.db import transaction
from django.urls import reverse

from exchange import clock
from exchange.accounts.firms import holders
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.files.models import StoredFile
from exchange.mail.letters import absolute_url, send_letter
from exchange.outbox import messages as outbox
from listings.disclosures.categories import Category
from listings.disclosures.models import DisclosedFile, DisclosedSecurity, Disclosure
from listings.securities.models import Security


@transaction.atomic
def publish(
    *,
    by: User,
    securities: Iterable[Security] = (),
    files: Sequence[StoredFile] = (),
    received_at: datetime | None = None,
    **content: Any,
) -> Disclosure:
    """Publish at once, for a caller that has authorised it."""
    now = clock.now()
    item = Disclosure.objects.create(sent_by=by, received_at=received_at or now, published_at=now, **content)
    DisclosedSecurity.objects.bulk_create(
        DisclosedSecurity(disclosure=item, security=security) for security in securities
    )
    DisclosedFile.objects.bulk_create(
        DisclosedFile(disclosure=item, position=position, file=file) for position, file in enumerate(files, 1)
    )
    audit.record("disclosure.published", item, by=by, sha256=[file.sha256 for file in files])
    outbox.post("disclosure.published", disclosure=item.pk)
    write_to_issuer(
        item.issuer,
        "letters/disclosure_published.txt",
        item=item,
        link=absolute_url(item.get_absolute_url()),
        receipt=absolute_url(reverse("disclosure-receipt", args=[item.pk])),
    )
    return item


def publish_file(
    *,
    by: User,
    issuer: Firm,
    category: Category,
    title: str,
    file: StoredFile,
    security: Security | None = None,
) -> Disclosure:
    """Publish one document at once, for a procedure that has authorised it."""
    titled: dict[str, Any] = {f"title_{issuer.language}": title}
    securities = [security] if security else []
    return publish(by=by, issuer=issuer, category=category, securities=securities, files=[file], **titled)


def write_to_issuer(issuer: Firm, template: str, **context: object) -> None:
    officers = holders([Role.ISSUER], at=issuer).values_list("email", flat=True)
    send_letter(template, context, to=officers, language=issuer.language)


def first_published(issuer: Firm, category: Category) -> datetime | None:
    items = Disclosure.objects.filter(issuer=issuer, category=category).order_by("pk")
    return items.values_list("published_at", flat=True).first()


def introduced_at(issuer: Firm) -> datetime | None:
    """Since when both its reporting language and its investor contact are public (XB II 5.15, 5.16)."""
    language = first_published(issuer, Category.REPORTING_LANGUAGE)
    contact = first_published(issuer, Category.INVESTOR_CONTACT)
    return max(language, contact) if language and contact else None
