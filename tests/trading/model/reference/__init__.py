"""A naive market, written from the rulebooks. It imports nothing from the engine that it checks."""
