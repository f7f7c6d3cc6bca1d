"""What Python sends to the scripts, as JSON text. static/page/dashboard.js reads it."""

from collections.abc import Sequence
from typing import Any, NotRequired, TypedDict

from .charts import ChartMessage
from .fields import Field
from .lessons import LessonMessage
from .requests import Action


class Kit(TypedDict):
    """What never changes. It is part of the component, not of an update."""

    skeleton: str  # HTML
    templates: dict[str, str]  # see plots/rendering/bokeh_figures.py
    inks: dict[str, str]  # by theme
    glossary: Any
    too_old: str  # what a browser that cannot run the page is told


class Frame(TypedDict):
    """What follows the settings at once, before anything is solved."""

    tabs: dict[str, str] | None  # labels by view; None if a view is shown alone
    folded: list[str]  # the views among them that lie in a menu
    view: str
    theme: str
    query: str  # the settings, as in a link
    messages: list[str]  # about bad input
    outdated: bool  # the scene is not of what was last asked for, since that was refused
    notice: str  # about a long wait
    busy: bool
    live: bool  # a slider is held
    received: dict[str, int]  # by client, the last request that this answers


class Controls(TypedDict):
    main: list[Field]
    more: list[Field]  # folded away


class SceneMessage(TypedDict):
    serial: int
    view: str
    headline: str
    intro: str
    layout: str  # a grid named in static/plot/cards.css
    toolbar: Sequence[Field]
    prose: str  # HTML, with TeX left for MathJax
    actions: Sequence[Field]
    warnings: list[str]
    progress: tuple[int, int] | None
    exports: list[Field]
    cards: int


class RowMessage(TypedDict):
    cells: Sequence[str]
    tone: str
    message: Action | None
    field: Field | None  # a control in the last cell


class TableMessage(TypedDict):
    title: str
    caption: str
    columns: Sequence[str]
    rows: list[RowMessage]
    action: Field | None


class DialPath(TypedDict):
    x: list[float]
    y: list[float]
    colour: str
    size: float


class Dial(TypedDict):
    """All that static/page/player.js needs to move along the τ dial. One entry for each frame."""

    x: list[float]
    scales: list[float]
    spurious: list[int]
    paths: list[DialPath]


class Update(TypedDict, total=False):
    """Only what has changed: of the page, and within each card. The rest stays as it is.

    shell/line.py adds a `version`. To one that holds everything it adds `whole`, the client that it
    is meant `to`, and that client's missed `deliveries`.
    """

    frame: Frame
    controls: Controls | None
    scene: SceneMessage
    cards: dict[str, ChartMessage]  # by place
    tables: list[TableMessage]  # held back while a slider moves
    player: Dial | None
    lesson: LessonMessage | None


class Delivery(TypedDict, total=False):
    """The answer to one client's request for something to keep."""

    to: str
    save: str  # a file name, with `text` or `figure`
    text: str
    figure: str  # a Bokeh figure as JSON, to be saved as a PNG
    python: str
    mathjax: str


class Status(TypedDict):
    """How far Python has come. It either asks for checks, or answers one."""

    latest: int  # the version of the last update or delivery
    asked: NotRequired[list[str]]  # the clients that are not known to have seen it
    to: NotRequired[str]
    taken: NotRequired[int]  # the number of that client's last request to have been taken
    checked: NotRequired[int]  # its `Request.check`


class Saved(TypedDict):
    """All that a saved page has of Python."""

    page: Update
    mathjax: NotRequired[str]  # the typesetter, if there is a formula
