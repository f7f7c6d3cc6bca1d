"""The errors that bad settings raise, and the warning that a poor number brings."""


class SettingsError(ValueError):
    """Settings that cannot be solved. The message names the setting and what would work.

    Examples
    --------
    >>> from dirac_core import Problem, SettingsError
    >>> try:
    ...     Problem(Z=1, kappa=0)
    ... except SettingsError as error:
    ...     print(error)
    kappa = 0 does not exist, ...
    """


class UnstableError(SettingsError):
    """The matrices are too far from symmetric for their eigenvalues to be told apart."""

    def __init__(self, *_: object) -> None:
        super().__init__(
            "tau_scale, nu and n: this discretisation is so unstable that its eigenvalues cannot "
            "be separated. Lower tau_scale, raise n, or go back to the default nu and enrichment."
        )


class AccuracyWarning(UserWarning):
    """A number that is less accurate than promised. The message gives the error and the cure.

    A `Result` holds its own warnings as text, in `Result.warnings`. This class is for calls that
    return a bare number, such as `radial_integral`.

    Examples
    --------
    To turn the warning into an error:

    >>> import warnings
    >>> from dirac_core import AccuracyWarning, Problem, radial_integral, solve
    >>> clouds = solve(Problem(Z=118, kappa=-1), levels=1)
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", AccuracyWarning)
    ...     radial_integral(clouds, 0, clouds, 0, power=-2)
    Traceback (most recent call last):
    dirac_core.errors.AccuracyWarning: The integral ... has an estimated error of ...
    """
