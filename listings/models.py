"""Gathers the subjects' models, for Django to find."""

from listings.disclosures.models import Disclosure
from listings.registration.models import Filing
from listings.securities.models import Security

__all__ = ["Disclosure", "Filing", "Security"]
