"""Supervision of issuers and members, and sanctions."""
