"""Which computed levels are true ones, and the evidence for it."""
