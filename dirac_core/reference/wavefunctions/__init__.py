"""True functions, integrated at the true energies. `states.py` is the way in."""
