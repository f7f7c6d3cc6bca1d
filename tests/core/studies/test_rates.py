import numpy as np
import pytest

from dirac_core.studies.convergence import trend

N = 100 * 2.0 ** np.arange(8)


def test_a_power_law_has_its_rate_from_either_direction():
    assert trend(N, -1e4 * N**-3.0).rate == pytest.approx(-3)
    assert trend(1 / N, 1e4 * N**-3.0).rate == pytest.approx(3)


def test_a_change_of_sign_is_reported_and_left_out_of_the_fit():
    found = trend(N, 1e8 * N**-4.0 * (1 - (150 / N) ** 2))
    assert found.sign_changes == ((100, 200),)
    assert found.rate == pytest.approx(-4, abs=0.05)
    assert found.fitted < 7


@pytest.mark.parametrize(
    "errors", [np.exp(-N / 700), 1e-13 / N, N**-2.0 * (-1) ** np.arange(8), N[:3] ** -2.0, []]
)
def test_no_rate_is_claimed_where_there_is_none(errors):
    assert trend(N[: len(errors)], errors).rate is None
