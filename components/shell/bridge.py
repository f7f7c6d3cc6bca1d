"""The one custom component: it carries JSON to the page's scripts, and messages back.

The controls are native HTML elements drawn by those scripts. They have real labels and keyboard
use, accept typed text as it is, and change without making Bokeh lay out the plots again.
"""

from collections.abc import Callable
from importlib.resources import files
from typing import Any

import param
from panel.custom import JSComponent


def static_text(name: str) -> str:
    return files(__package__).joinpath("static", name).read_text("utf-8")


class Bridge(JSComponent):
    frame = param.String(default="{}", doc="Controls, messages and the address, as JSON.")
    scene = param.String(default="{}", doc="The view's text, legends and tables, as JSON.")

    _esm = "\n".join(
        static_text(f"{name}.js") for name in ("dom", "fields", "scene", "player", "saving", "page")
    )

    def __init__(self, receive: Callable[[dict[str, Any]], None]) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self._receive = receive

    def _handle_msg(self, data: Any) -> None:
        if isinstance(data, dict):
            self._receive(data)

    def send(self, message: dict[str, Any]) -> None:
        self._send_msg(message)
