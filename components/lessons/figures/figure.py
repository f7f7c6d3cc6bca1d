"""What a lesson's figure is: a function from one position of the controls to one picture."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, TypeVar

from dirac_core import Method, Problem, Result, solve
from dirac_core.settings import Setting
from dirac_core.settings.parsing import split_settings
from dirac_core.studies.stability.dispersion import Dispersion, dispersion_relation

from ...plots.chart import Chart
from ..definition import Control, Settings, Step

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Position:
    """The settings at one position of the controls."""

    step: Step
    values: Settings
    together: Sequence["Position"]  # all that are drawn with it: for the first frame, itself alone
    text: str = ""  # of the choices that lead to it
    _studied: dict[object, Any] = field(default_factory=dict)

    @cached_property
    def problem(self) -> Problem:
        return split_settings(self.values)[0]

    @cached_property
    def method(self) -> Method:
        return split_settings(self.values)[1]

    @property
    def levels(self) -> int:
        return int(self.values["levels"])

    @cached_property
    def result(self) -> Result:
        return self.solve()

    @cached_property
    def dispersion(self) -> Dispersion:
        return dispersion_relation(self.problem, self.method, self.levels)

    def solve(self, **changes: Any) -> Result:
        values = {**self.values, **changes}
        return solve(*split_settings(values), levels=values["levels"])

    def once(self, study: Callable[["Position"], T]) -> T:
        """For what every frame asks of every position."""
        if study not in self._studied:
            self._studied[study] = study(self)
        found: T = self._studied[study]
        return found

    def stops(self, name: str) -> list[Any]:
        """Every value that the controls can give a setting, in ascending order."""
        stops = (stop for control in self.step.controls for stop in control.stops)
        own = self.values.get(name, getattr(self.method, name, None))
        return sorted({stop.settings.get(name, own) for stop in stops} | {own})

    def sweep(self, name: str) -> list["Position"]:
        """The positions that differ from this one in that setting alone."""
        mine = {**self.values, name: None}
        return [other for other in self.together if {**other.values, name: None} == mine]


@dataclass(frozen=True)
class Picture:
    """What a figure shows at one position."""

    charts: Sequence[Chart]  # an axis with no limits gets those that hold all frames
    readout: str  # what they show, in a sentence
    handle: float | None = None  # where along x the first control stands, in the dragged chart


@dataclass(frozen=True)
class Figure:
    draw: Callable[[Position], Picture]
    layout: Literal["pair", "stack"] = "pair"
    knobs: Mapping[str, Setting] = field(default_factory=dict)  # settings of the figure alone
    dragged: tuple[int, ...] = ()  # the charts in which a drag moves the first control
    controls: Callable[[Position], tuple[Control, ...]] = lambda at: ()  # that it adds itself


def knob(name: str, label: str, default: float, low: float, high: float) -> dict[str, Setting]:
    return {name: Setting(name=name, default=default, label=label, help="", limits=(low, high))}
