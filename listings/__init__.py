"""Issuers, their filings and their securities."""
