"""A warning about a given method names the setting that is at fault, and only then."""

import pytest

from dirac_core import Method, Problem, solve


def warnings_of(**settings):
    return " ".join(solve(Problem(Z=92, kappa=-1), Method(n=20, **settings), levels=3).warnings)


@pytest.mark.parametrize(
    ("settings", "cure"),
    [
        ({"r_min": 1e-3}, "set r_min = 0"),
        ({"eps": 1}, "lower eps"),
        ({"r_max": 1e3}, "lower r_max"),
        ({"enrichment": "1s"}, "use enrichment = polynomial"),
        ({"tau_scale": 2}, "lower tau_scale"),
    ],
)
def test_the_cure_for_poor_levels_names_an_unusual_setting(settings, cure):
    assert cure in warnings_of(**settings)
    assert "Raise n" in warnings_of()
    assert cure not in warnings_of()


def test_an_undeclared_jump_is_named_until_it_is_declared():
    well = Problem(Z=0, kappa=-1, potential=lambda r: -5.0 * (r < 2))
    hidden, declared = (
        " ".join(solve(problem, Method(n=40), levels=1).warnings)
        for problem in (well, well.replace(breakpoints=[2]))
    )
    assert "a jump or a kink near r = 2," in hidden
    assert "kink" not in declared
