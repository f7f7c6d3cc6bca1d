"""Builds the page for a new visitor."""

import asyncio

import panel as pn

from ..shell.bridge import static_text
from ..shell.session import SLOTS, Session
from ..workers import WORKERS

_TEMPLATE = static_text("page.html").replace("/* page.css */", static_text("page.css"))
_PROSE_STYLE = static_text("prose.css")


def create_page() -> pn.Template:
    pn.extension("mathjax")
    WORKERS.warm_up()
    document = pn.state.curdoc
    assert document is not None
    query = [
        (key, texts[-1].decode("utf-8", "replace"))
        for key, texts in pn.state.session_args.items()
        if not key.startswith("bokeh-")
    ]
    session = Session(document, WORKERS, query)
    session.prose.stylesheets = [_PROSE_STYLE]
    page = pn.Template(_TEMPLATE)
    page.add_variable("slots", SLOTS)
    page.add_panel("bridge", session.bridge)
    page.add_panel("prose", session.prose)
    for index, slot in enumerate(session.slots):
        page.add_panel(f"slot{index}", slot.root)
    document.on_session_destroyed(lambda context: session.stop())
    pn.state.onload(session.connect)
    # Solving starts now, while the browser is still fetching the page.
    asyncio.get_running_loop().call_soon(session.start)
    return page
