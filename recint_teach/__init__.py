"""Lattice path integrals by recursive numerical integration."""

__version__ = "0.1.0"


class PrecisionWarning(UserWarning):
    """The result may have fewer correct digits than it shows."""
