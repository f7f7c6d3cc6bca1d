"""The errors that bad settings raise, and the warning that a poor number brings."""


class SettingsError(ValueError):
    """Settings that cannot be solved. The message names the setting and what would work."""


class UnstableError(SettingsError):
    """The matrices are too far from symmetric for their eigenvalues to be told apart."""

    def __init__(self, *_: object) -> None:
        super().__init__(
            "tau_scale, nu and n: this discretisation is so unstable that its eigenvalues cannot "
            "be separated. Lower tau_scale, raise n, or go back to the default nu and enrichment."
        )


class AccuracyWarning(UserWarning):
    """A number that is less accurate than promised. The message gives the error and the cure."""
