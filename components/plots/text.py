"""Numbers and counts as they are written on the page."""


def signed(value: float, spec: str = ".6g") -> str:
    """With a true minus sign."""
    return format(value, spec).replace("-", "−", 1) if value < 0 else format(value, spec)


def tiny(value: float | None) -> str:
    """An error, as 2.9e-5."""
    if value is None:
        return ""
    mantissa, exponent = f"{value:.1e}".split("e")
    return f"{mantissa}e{int(exponent)}" if value else "0"


def count_of(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'' if number <= 1 else 's'}"
