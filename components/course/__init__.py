"""The lessons as static files, for a class with no server."""
