"""Our own page: one Dashboard that fills the window, with its settings in the address."""

from importlib.resources import files

import panel as pn
from panel.io.resources import get_env

from ..dashboard import Dashboard
from ..shell.assets import browser_check
from ..shell.state import State


def _text(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


# Compiled once: for each visitor it would cost as much as the rest of the page.
_TEMPLATE = get_env().from_string(
    _text("page.html")
    .replace("/* browser check */", browser_check())
    .replace("/* page.js */", _text("page.js"))
)


def create_page() -> pn.Template:
    """For the visitor whose session is being made or, outside a server, with the defaults."""
    state = State()
    keys = pn.state.session_args.items()
    texts = ((key, given[-1].decode("utf-8", "replace")) for key, given in keys)
    messages = state.apply(texts, in_address=True)
    if (document := pn.state.curdoc) is not None:
        # page.js reloads instead, which also works once the session has gone.
        document.config.update(reconnect_session=False, notify_connection_status=False)
    page = pn.Template(_TEMPLATE)
    page.add_variable("theme", state.values["theme"])
    page.add_panel("dashboard", Dashboard(**state.values).page(messages))
    return page
