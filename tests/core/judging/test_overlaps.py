"""The sign of a computed state, and its share at the far wall."""

import numpy as np

from dirac_core.judging.overlaps import signs_and_changes, wall_shares


def test_a_faint_zigzag_at_the_origin_does_not_turn_a_true_state_over():
    F = np.array([[-0.01], [0.5], [1], [0.5]])
    signs = [signs_and_changes(F, np.array([[product]]))[0][0] for product in (0.71, 0.7)]
    assert signs == [1, -1]


def test_no_level_counts_as_trapped_on_few_cells():
    shares = [wall_shares(np.ones((2 * n, 1)), np.ones(2 * n), 2)[0] for n in (39, 40)]
    assert shares == [0, 0.25]
