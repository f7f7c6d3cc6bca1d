"""Min-max levels as states, whose functions are traced when they are first asked for."""

from dataclasses import dataclass, replace

from ...arrays import Floats
from ...cache import cached
from ..energies.minmax import Levels
from .near_degenerate import Mixture, groups, orthonormal, possible_rotation
from .tracing import Trace, Tracer, tracer_for

_MOST_AT_ONCE = 400  # panels of all the states that are traced together: more gain nothing


@cached
def _traced(tracer: Tracer, levels: Levels, block: range) -> tuple[Trace, ...]:
    return tracer.traces(levels.energies[block], levels.peaks[block])


@dataclass(frozen=True, eq=False)
class TracedState:
    levels: Levels
    index: int
    held: Tracer | None  # made at once, if the potential could change
    group: range  # of the levels that all but coincide with it, and itself
    is_remixed: bool = False

    @property
    def energy(self) -> float:
        return float(self.levels.energies[self.index])

    @property
    def tracer(self) -> Tracer:
        return self.held or tracer_for(self.levels)

    @property
    def trace(self) -> Trace | Mixture:
        tracer = self.tracer
        if len(self.group) == 1:
            size = max(_MOST_AT_ONCE // tracer.smooth.size, 1)
            start = self.index - self.index % size
            block = range(start, min(start + size, self.levels.energies.size))
            return _traced(tracer, self.levels, block)[self.index - start]
        traces, weights = orthonormal(tracer, self.levels, self.group)
        if self.is_remixed:
            weights = possible_rotation(self.levels, self.group) @ weights
        return Mixture(traces, weights[self.index - self.group.start])

    def remixed(self) -> "TracedState":
        """Another mixture of its group that the errors of the energies would allow."""
        return replace(self, is_remixed=True) if len(self.group) > 1 else self

    @property
    def edges(self) -> Floats:
        return self.trace.edges

    def wavefunction(self, r: Floats) -> tuple[Floats, Floats]:
        """Normalised F and G, with F > 0 near the origin."""
        F, G = self.trace.values(r)
        return F, G

    outline = wavefunction


def traced_states(levels: Levels) -> tuple[TracedState, ...]:
    count = levels.energies.size
    held = tracer_for(levels) if count and not levels.mesh.problem.is_fixed else None
    return tuple(TracedState(levels, k, held, group) for group in groups(levels) for k in group)
