"""Measures the engine. Needs no database; docs/speed.md has the method and the figures."""
