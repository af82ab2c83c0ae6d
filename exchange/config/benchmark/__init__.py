"""Measurements that need a whole venue."""
