"""A `Dashboard` on a page of its own, for `panel serve app.py`."""

from components.serving.page import create_page

create_page().servable(title="Dirac Clouds", location=False)
