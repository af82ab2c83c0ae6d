"""Members, the order path, the journal and market data."""
