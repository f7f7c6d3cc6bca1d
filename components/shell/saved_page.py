"""What a saved page holds in place of a connection to Python."""

import asyncio
import json
from typing import Any

from ..messages.page import Delivery, Saved, Update
from . import assets
from .session import Session

_FORMULA = 'class=\\"math'  # as lessons/prose.py marks one, in JSON


async def saved_view(values: dict[str, Any], *, tabs: bool, controls: bool) -> str:
    """The view of these settings once it has filled in, as the JSON of a `Saved`."""
    is_drawn = asyncio.Event()

    def watch(message: Update | Delivery) -> None:
        frame: Any = message.get("frame")
        if frame and not frame["busy"]:
            is_drawn.set()

    session = Session(watch, tabs=tabs, controls=controls)
    try:
        session.show(values, [])
        await is_drawn.wait()
    finally:
        session.stop()
    saved: Saved = {"page": session.painter.whole()}
    if _FORMULA in json.dumps(saved):
        saved["mathjax"] = assets.bokeh_bundle("bokeh-mathjax.min.js")
    return json.dumps(saved, allow_nan=False, separators=(",", ":"))
