"""The numerical safeguards: scaled arrays, error control, resource estimates and diagnostics."""

from .circulants import CirculantRow, Eigenvalues
from .floats import BLOCK_SIZE, Array
from .products import INFINITE_POWER, product
from .sums import NOTICEABLE_LOSS, TOLERATED_LOSS, ScaledSum, concatenate_sums, warn_if_digits_lost

__all__ = [
    "BLOCK_SIZE",
    "INFINITE_POWER",
    "NOTICEABLE_LOSS",
    "TOLERATED_LOSS",
    "Array",
    "CirculantRow",
    "Eigenvalues",
    "ScaledSum",
    "concatenate_sums",
    "product",
    "warn_if_digits_lost",
]
