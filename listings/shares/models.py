from django.db import models

from exchange.cases.models import Case


class ShareListing(Case):
    """A share on its way to BÉTa or Xtend."""

    edit = models.JSONField()  # the entry so far; see `securities.edits.Edit`
