"""Measurements behind docs/performance.md. Run them all with `make bench`."""
