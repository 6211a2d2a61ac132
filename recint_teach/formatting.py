"""Print numbers so that the same lesson shows the same text on every computer."""

ROUND_OFF = 1e-13  # A smaller error is due to rounding, which differs between computers.

SECONDS_PER_UNIT = {
    "years": 365.25 * 86400,
    "days": 86400,
    "hours": 3600,
    "minutes": 60,
    "seconds": 1,
    "milliseconds": 1e-3,
    "microseconds": 1e-6,
    "nanoseconds": 1e-9,
}


def relative_error(value: complex, exact: complex) -> float:
    """Return |value - exact| / |exact|, or the absolute error if the exact value is 0.

    Parameters
    ----------
    value, exact : float or complex
        The computed value and the exact one.

    Returns
    -------
    float

    Examples
    --------
    >>> relative_error(3, 4), relative_error(0.5, 0)
    (0.25, 0.5)
    """
    return float(abs(value - exact) / (abs(exact) or 1))


def format_error(error: float) -> str:
    """Format an error to two digits, or to fewer where rounding would change them.

    Parameters
    ----------
    error : float
        Its sign is ignored. Below 1e-13, only that bound is shown.

    Returns
    -------
    str

    Examples
    --------
    >>> format_error(0.00123), format_error(4.27e-13), format_error(2e-16)
    ('1.2e-03', '4e-13', '< 1e-13')
    """
    if abs(error) < ROUND_OFF:
        return f"< {ROUND_OFF:.0e}"
    if abs(error) < 100 * ROUND_OFF:
        return f"{abs(error):.0e}"
    return f"{abs(error):.1e}"


def format_count(count: float) -> str:
    """Format a count in full if it is below a million, and otherwise to two digits.

    Parameters
    ----------
    count : float
        A number of operations, points or bytes. It may be infinite.

    Returns
    -------
    str

    Examples
    --------
    >>> format_count(32768), format_count(32**40)
    ('32,768', '1.6e+60')
    """
    if count > 1e300:
        return "> 1e+300"
    return f"{count:,.0f}" if count < 1e6 else f"{count:.1e}"


def format_time(label: str, seconds: float) -> str:
    """Format a measured time as a line that the tests of a lesson's output know to ignore.

    Parameters
    ----------
    label : str
        What was timed.
    seconds : float
        The time, which is shown in the largest unit that it exceeds.

    Returns
    -------
    str

    Examples
    --------
    >>> format_time("the FFT", 0.00042)
    '[time] the FFT: 420 microseconds'
    """
    units_that_fit = (unit for unit, length in SECONDS_PER_UNIT.items() if seconds >= length)
    unit = next(units_that_fit, "nanoseconds")
    amount = seconds / SECONDS_PER_UNIT[unit]
    shown = f"{amount:.1f}" if amount < 10 else format_count(amount)
    return f"[time] {label}: {shown} {unit}"
