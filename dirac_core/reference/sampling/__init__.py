"""Where a potential is smooth, and where a level of a given energy can live in it."""
