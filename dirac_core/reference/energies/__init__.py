"""True energies by the min-max principle on high-order elements. `minmax.py` is the way in."""
