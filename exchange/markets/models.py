from django.db import models

from exchange.cases.models import Case
from exchange.resolutions.models import Resolution


class ParameterChange(Case):
    """A new value for one rule. It counts from its day once it has a resolution."""

    name = models.CharField(max_length=50)
    value = models.CharField(max_length=50)
    effective_from = models.DateField()
    resolution = models.OneToOneField(Resolution, models.PROTECT, null=True, related_name="+")
