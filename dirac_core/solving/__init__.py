"""The steps of a solve: with a given method, or refined to a tolerance."""
