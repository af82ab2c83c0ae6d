"""A pytest plugin, loaded before Django: the tests use the compiled engine if it has been built."""

from exchange.config.compiled import use_compiled_engine

use_compiled_engine()
