"""Turns scenes into updates, and sends only what the browser does not have."""

import itertools
from collections.abc import Callable, Mapping
from typing import Any, cast

from ..lessons.prose import to_html
from ..messages.page import SceneMessage, Update
from ..plots.rendering.browser_columns import chart_message
from ..views.common.scene import in_page_words
from ..views.common.visit import Shown
from .downloads import export_menu
from .state import UPLOADS

_KEPT_SCENES = 4  # a click or an export may name one that has been replaced meanwhile
_SERIALS = itertools.count(1)


def scene_update(shown: Shown, serial: int = 0) -> Update:
    scene = shown.scene
    message: SceneMessage = {
        "serial": serial,
        "view": shown.values["view"],
        "headline": scene.headline,
        "intro": scene.intro,
        "layout": scene.layout,
        "toolbar": scene.toolbar,
        "prose": to_html(scene.prose),
        "actions": scene.actions,
        "warnings": [in_page_words(warning) for warning in scene.warnings],
        "progress": scene.progress if scene.is_partial else None,
        "exports": export_menu(scene, shown.values),
        "cards": len(scene.plots),
    }
    return {
        "scene": message,
        "cards": {str(place): chart_message(chart) for place, chart in enumerate(scene.plots)},
        "tables": [table.message() for table in scene.tables],
        "player": scene.player,
        "lesson": scene.lesson,
    }


def _news(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in new.items() if key not in old or old[key] != value}


class Painter:
    def __init__(self, send: Callable[[Update], None]) -> None:
        self._send = send
        self._scenes: dict[int, Shown] = {}
        self._sent: dict[str, Any] = {}
        self._sent_cards: dict[str, Mapping[str, Any]] = {}
        self._held_tables: Update = {}

    def shown(self, serial: int | None = None) -> Shown | None:
        """That scene, or else the latest. For any thread."""
        scenes = self._scenes
        return scenes.get(serial or 0) or next(reversed(scenes.values()), None)

    def release_files(self, values: Mapping[str, Any]) -> None:
        """Forget the scenes that hold a file which these settings no longer do."""
        self._scenes = {
            serial: shown
            for serial, shown in self._scenes.items()
            if all(shown.values[name] in (None, values[name]) for name in UPLOADS)
        }

    def paint(self, update: Update, shown: Shown | None = None, *, is_live: bool = False) -> None:
        """While a slider is held the tables trail: they go with the next update that is not."""
        if shown is not None:
            serial = next(_SERIALS)
            update = {**scene_update(shown, serial), **update}
            self._scenes = dict([*self._scenes.items(), (serial, shown)][-_KEPT_SCENES:])
            self._held_tables = {"tables": update.pop("tables")}
        if not is_live:
            update, self._held_tables = {**self._held_tables, **update}, {}
        cards = update.pop("cards", {})
        news = _news(self._sent, update)
        for place, card in cards.items():
            if changes := _news(self._sent_cards.get(place, {}), card):
                news.setdefault("cards", {})[place] = changes
        self._send(cast(Update, news))
        # Only now: what could not be sent must still count as news.
        self._sent |= update
        self._sent_cards |= cards

    def whole(self) -> Update:
        """All that has been sent, for a browser that has just joined or has missed something."""
        return cast(Update, {**self._sent, "cards": self._sent_cards})
