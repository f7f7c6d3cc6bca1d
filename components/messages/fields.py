"""Controls as JSON: built by views/common/scene.py, drawn by static/controls/fields.js."""

from collections.abc import Mapping
from typing import Literal, NotRequired, TypedDict

from .requests import Action


class _Described(TypedDict):
    key: str  # the setting that it changes, or any name that no other field beside it has
    label: str
    symbol: NotRequired[str]
    note: NotRequired[str]
    help: NotRequired[str]
    disabled: NotRequired[bool]


class Slider(TypedDict):
    stops: list[float]  # the values that it can take, ascending
    nearest_stop: int  # an index into `stops`, not a value
    advised: tuple[float, float] | None  # a stretch of the track, from 0 to 1


class NumberField(_Described):
    type: Literal["number"]
    value: str
    placeholder: str
    slider: Slider | None


class EntryField(_Described):
    """Text that takes some typing. If Python refuses it, it stays in the field to be mended."""

    type: Literal["entry"]
    value: str
    placeholder: str


class UploadField(_Described):
    """A file that is dropped, chosen or pasted. It is sent as `FilePart`s."""

    type: Literal["upload"]
    name: str  # of the file that Python holds, or ""
    most_bytes: int
    takes_several: bool  # files, which are then sent as one


class SelectField(_Described):
    type: Literal["select", "pills"]
    options: list[tuple[str, str]]  # the text that is sent, and the text that is shown
    value: str
    messages: NotRequired[Mapping[str, Action]]  # by option, in place of setting `key`


class ButtonField(_Described):
    type: Literal["button"]
    message: Action
    primary: NotRequired[bool]
    pill: NotRequired[bool]
    pressed: NotRequired[bool]


class TextField(_Described):
    type: Literal["text"]
    tone: str


Field = NumberField | EntryField | UploadField | SelectField | ButtonField | TextField
