"""Moving least squares at many points at once (the paper's section 3)."""

import numpy as np

from ..arrays import Floats


def quartic_weight(s: Floats) -> tuple[Floats, Floats]:
    """1 − 6s² + 8|s|³ − 3s⁴ inside |s| < 1, and its derivative; factored to be exact at the rim."""
    size = np.abs(s)
    rest = np.maximum(1 - size, 0)
    squared = rest * rest
    return squared * rest * (1 + 3 * size), -12 * s * squared


def _power_sums(weights: Floats, t: Floats, count: int) -> list[Floats]:
    """Σ_i weights_i·t_i^k for k below `count`."""
    term = weights.copy()
    sums = [term.sum(axis=0)]
    for _ in range(count - 1):
        term *= t
        sums.append(term.sum(axis=0))
    return sums


def _polynomial(coefficients: list[Floats], t: Floats) -> Floats:
    value = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        value = value * t
        value += coefficient
    return value


class _MomentMatrix:
    """Cholesky factors of M_kl = moments[k + l], one a point.

    Written across the points, this is several times quicker than NumPy's stacked solve, which
    calls LAPACK once for each tiny matrix.
    """

    def __init__(self, moments: list[Floats]) -> None:
        self.rows: list[list[Floats]] = []
        for k in range((len(moments) + 1) // 2):
            row: list[Floats] = []
            self.rows.append(row)
            for j, other in enumerate(self.rows):
                rest = moments[k + j] - sum(row[i] * other[i] for i in range(j))
                row.append(np.sqrt(rest) if j == k else rest / other[j])

    def solve(self, target: list[Floats]) -> list[Floats]:
        x, rows = list(target), self.rows
        for k, row in enumerate(rows):
            x[k] = (x[k] - sum(row[i] * x[i] for i in range(k))) / row[k]
        for k in reversed(range(len(rows))):
            x[k] = (x[k] - sum(rows[i][k] * x[i] for i in range(k + 1, len(rows)))) / rows[k][k]
        return x


def shape_functions(
    weight: tuple[Floats, Floats], t: tuple[Floats, Floats], target: tuple[Floats, Floats]
) -> tuple[Floats, Floats]:
    """ψ_i = w_i·P(t_i)ᵀM⁻¹b with P(t) = [1, t, t², …], so that Σ ψ_i·P(t_i) = b.

    Each argument, and the result, is a pair: the quantity and its derivative in x. `weight` and
    `t` are (clouds, ...) and `target`, which is b, is (order + 1, ...).
    """
    (w, dw), (u, du), (b, db) = weight, t, target
    size = len(b)
    matrix = _MomentMatrix(_power_sums(w, u, 2 * size - 1))
    a = matrix.solve(list(b))
    fit = _polynomial(a, u)
    values = w * fit
    # The derivative with `a` held fixed, then the change of `a` that keeps Σ ψ·P = b.
    frozen = dw * fit
    if size > 1:
        frozen += w * du * _polynomial([k * a[k] for k in range(1, size)], u)
    drift, moved = _power_sums(frozen, u, size), _power_sums(values * du, u, size - 1)
    change = matrix.solve([db[k] - drift[k] - (k * moved[k - 1] if k else 0) for k in range(size)])
    return values, frozen + w * _polynomial(change, u)
