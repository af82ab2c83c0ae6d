"""Gathers the subjects' models, for Django to find."""

from surveillance.sanctions.models import Sanction

__all__ = ["Sanction"]
