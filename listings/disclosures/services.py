from exchange.accounts.models import Firm, User
from exchange.audit import log as audit
from exchange.files.models import StoredFile
from listings.disclosures.models import Category, Disclosure
from listings.securities.models import Security


def publish_file(
    *,
    by: User,
    issuer: Firm,
    category: Category,
    title: str,
    file: StoredFile,
    security: Security | None = None,
) -> Disclosure:
    """Publish at once, for a procedure that has authorised it."""
    disclosure = Disclosure.objects.create(
        issuer=issuer, security=security, category=category, title=title, file=file
    )
    audit.record("disclosure.published", disclosure, by=by, sha256=file.sha256)
    return disclosure
