"""The plots take true levels as they take any result."""

import numpy as np
import pytest

from components.plots.charts.levels import Column, error_chart, level_diagram
from components.plots.charts.wavefunctions import wavefunction_charts
from dirac_core import Problem, true_levels

PROBLEMS = {
    "point": Problem(Z=118, kappa=2),
    "Fermi": Problem(Z=92, kappa=-1, nucleus="fermi"),
    "confining": Problem(Z=0, kappa=-1, potential=lambda r: r**2 / 2 - 4),
}


@pytest.mark.filterwarnings("error::dirac_core.AccuracyWarning")
@pytest.mark.parametrize("name", PROBLEMS)
def test_every_chart_draws(name):
    result = true_levels(PROBLEMS[name], 4)
    diagram, errors = (draw([Column(result, x=1)]) for draw in (level_diagram, error_chart))
    assert np.all(np.diff(sorted(diagram.y.ticks)) > 0)
    assert len(diagram.y.ticks) >= 4
    assert ("estimated" in errors.caption) == (name != "point")
    for chart in (diagram, errors, *wavefunction_charts(result, 3)):
        assert chart.figure().renderers
