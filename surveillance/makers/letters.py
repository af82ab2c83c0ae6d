from django.urls import reverse

from exchange.accounts import firms
from exchange.accounts.models import Firm
from exchange.accounts.roles import Role
from exchange.files.models import StoredFile
from exchange.mail.letters import absolute_url, send_letter


def write_to(member: Firm, template: str, *, attachment: StoredFile | None = None, **context: object) -> None:
    send_letter(
        f"letters/{template}.txt",
        context | {"link": absolute_url(reverse("market-making"))},
        to=sorted(user.email for user in firms.holders([Role.FIRM_ADMINISTRATOR], at=member)),
        language=member.language,
        attachment=attachment,
    )
