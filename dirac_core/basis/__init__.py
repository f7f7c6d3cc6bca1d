"""Bases: clouds, hat functions and B-splines."""
