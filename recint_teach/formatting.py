"""Print numbers so that the same lesson shows the same text on every computer."""

ROUND_OFF = 1e-13


def relative_error(value: complex, exact: complex) -> float:
    """|value - exact| / |exact|, or the absolute error where the exact value is 0."""
    return float(abs(value - exact) / (abs(exact) or 1))


def format_error(error: float) -> str:
    """An error to two digits. Round-off differs between computers, so it is only bounded.

    >>> format_error(0.00123), format_error(4.27e-13), format_error(2e-16)
    ('1.2e-03', '4e-13', '< 1e-13')
    """
    if abs(error) < ROUND_OFF:
        return f"< {ROUND_OFF:.0e}"
    return f"{abs(error):.0e}" if abs(error) < 100 * ROUND_OFF else f"{abs(error):.1e}"


def format_count(count: float) -> str:
    """A count in full if it is below a million, and otherwise to two digits.

    >>> format_count(32768), format_count(32**40)
    ('32,768', '1.6e+60')
    """
    if count > 1e300:
        return "> 1e+300"
    return f"{count:,.0f}" if count < 1e6 else f"{count:.1e}"


def format_time(label: str, seconds: float) -> str:
    """The one form of line in which lessons print a wall-clock time.

    >>> format_time("the FFT", 0.00042)
    '[time] the FFT: 420 microseconds'
    """
    units = {
        "years": 365.25 * 86400,
        "days": 86400,
        "hours": 3600,
        "minutes": 60,
        "seconds": 1,
        "milliseconds": 1e-3,
        "microseconds": 1e-6,
    }
    unit = next((name for name, size in units.items() if seconds >= size), "nanoseconds")
    amount = seconds / units.get(unit, 1e-9)
    shown = f"{amount:.1f}" if amount < 10 else format_count(amount)
    return f"[time] {label}: {shown} {unit}"
