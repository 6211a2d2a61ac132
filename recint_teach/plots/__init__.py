"""Figures in the style of the course.

The style applies to these figures only: the user's Matplotlib settings are never changed.

Examples
--------
>>> from recint_teach import plots
>>> fig, ax = plots.figure("The error falls as n grows.")
>>> _ = ax.semilogy([2, 4, 8], [1e-1, 1e-3, 1e-9], **plots.line("fft"), label="FFT")
>>> fig
<Figure: The error falls as n grows.>

A figure is displayed when it is the last expression of a notebook cell.
"""

from recint_teach.plots.style import colour, figure, line, points

__all__ = ["colour", "figure", "line", "points"]
