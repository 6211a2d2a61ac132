"""Circulant matrices, held as their first row. These are the types of scenarios A5 to A7."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy import fft
from numpy.lib.stride_tricks import sliding_window_view

from .eigenvalues import Eigenvalues
from .floats import NEGLIGIBLE, TINY, Array
from .sums import ScaledSum

MODERATE = 1e20  # A row whose squared norm is within this factor of 1 needs no scaling.


@dataclass(slots=True)
class CirculantRow:
    """The first row, values * 2^exponent, of a circulant matrix. `numpy.fft.fft` accepts it.

    Attributes
    ----------
    values : array
        The row lies along the last axis. The first axis stacks several factors, or one factor
        without and with an observable. An axis between the two stands for independent rings.
    rounding_error : array or float
        The error, in units of EPS, that an eigenvalue inherits from the values. The rounding error
        of the FFT itself is added later.
    exponent : array or float
    grid_shape : tuple of int
        The shape into which the row folds, if the points form a grid in several dimensions.
    """

    values: Array
    rounding_error: Any = NEGLIGIBLE
    exponent: Any = 0.0
    grid_shape: tuple[int, ...] = ()
    _eigenvalues: Eigenvalues | None = field(default=None, init=False, repr=False)

    @classmethod
    def scaled(
        cls, values: Array, weight: float = 1.0, grid_shape: tuple[int, ...] = ()
    ) -> "CirculantRow":
        """Return the row weight * values, with its scale in the exponent if that is extreme."""
        mantissa, exponent = math.frexp(weight)
        squared_norms = np.vecdot(values, values).real
        if squared_norms.min() > 1 / MODERATE and squared_norms.max() < MODERATE:
            return cls(mantissa * values, NEGLIGIBLE, exponent, grid_shape)
        largest = np.abs(values).max(axis=-1, keepdims=True)
        scale = largest + TINY
        underflow_error = values.shape[-1] * TINY / scale
        is_nonzero = np.sign(largest * abs(mantissa))  # A row of zeros gets the exponent -inf.
        return cls(
            values=mantissa * (values / scale),
            rounding_error=NEGLIGIBLE + underflow_error,
            exponent=exponent + np.log2(scale * is_nonzero),
            grid_shape=grid_shape,
        )

    def __array_function__(self, function: Callable, types: Any, args: Any, kwargs: Any) -> Any:
        if function is np.fft.fft:
            return CirculantRow.eigenvalues(*args, **kwargs)
        return NotImplemented

    def __mul__(self, other: "CirculantRow") -> "CirculantRow":
        """Multiply entry by entry."""
        rounding_error = self.rounding_error * np.abs(other.values).max()
        rounding_error = rounding_error + other.rounding_error * np.abs(self.values).max()
        return CirculantRow(
            values=self.values * other.values,
            rounding_error=rounding_error + NEGLIGIBLE,
            exponent=self.exponent + other.exponent,
            grid_shape=self.grid_shape,
        )

    def with_observable(self, observable: Array) -> "CirculantRow":
        """Return a stack of two: this row, and this row times the observable."""
        values = np.concatenate([self.values, self.values * observable])
        return CirculantRow(values, self.rounding_error, self.exponent, self.grid_shape)

    def without_observable(self) -> "CirculantRow":
        """Undo `with_observable`. The two rows share their FFT, which is thus taken only once."""
        rounding_error = (
            self.rounding_error[:1] if np.ndim(self.rounding_error) else self.rounding_error
        )
        row = CirculantRow(self.values[:1], rounding_error, self.exponent, self.grid_shape)
        row._eigenvalues = self.eigenvalues().without_observable()
        return row

    def eigenvalues(self) -> Eigenvalues:
        """Return the eigenvalues of the matrix, which are the FFT of the row."""
        if self._eigenvalues is None:
            norm = np.sqrt(np.vecdot(self.values, self.values).real)
            self._eigenvalues = Eigenvalues(
                values=_fft_using_symmetry(self.values, self.grid_shape),
                rounding_error=norm[..., None] + self.rounding_error,
                exponent=self.exponent,
                grid_shape=self.grid_shape,
            )
        return self._eigenvalues


@dataclass(frozen=True, slots=True)
class CirculantProduct:
    """The first row of the product of a stack of circulant matrices, each raised to `power`.

    The product is circulant too. Its row is never formed: `numpy.fft.fft` returns the row's
    transform, which is the product of the transforms of the stack.
    """

    rows: CirculantRow
    power: float = 1

    def __array_function__(self, function: Callable, types: Any, args: Any, kwargs: Any) -> Any:
        if function is np.fft.fft:
            return CirculantProduct.eigenvalues(*args, **kwargs)
        return NotImplemented

    def eigenvalues(self) -> Eigenvalues:
        """Return the eigenvalues of the product, as a power in the sense of `Eigenvalues`."""
        return (self.rows.eigenvalues() ** self.power).product()


def two_point_sums(inner: Eigenvalues, outer: Eigenvalues, a: Array, b: Array) -> ScaledSum:
    """Return trace(A B) and trace(diag(a) A diag(b) B) for two stacks of circulant matrices.

    `inner` and `outer` hold the eigenvalues of A and of B, as powers.
    """
    n, grid_shape = len(a), inner.grid_shape
    # The trace depends on a(t_p) b(t_q) only through its mean over p at each difference q - p.
    cross_spectrum = _fft(a.conj(), grid_shape).conj() * _fft(b, grid_shape)
    observable = _fft(cross_spectrum, grid_shape, inverse=True) / n

    largest_offset, weights = inner.offsets_as_weights()
    rows_of_A = CirculantRow(
        values=_fft(inner.values * weights, grid_shape, inverse=True)[None],
        rounding_error=np.linalg.norm(inner.rounding_error * weights, axis=-1, keepdims=True)
        / math.sqrt(n),
        exponent=inner.exponent + largest_offset,
        grid_shape=grid_shape,
    )
    return (rows_of_A.with_observable(observable).eigenvalues() * outer).sum()


def midpoint_weights(left: Eigenvalues, right: Eigenvalues, p: Array, q: Array) -> Array:
    """Return A[p, k] B[k, q] for every k, up to a factor, with one row for each pair (p, q).

    `left` and `right` hold the eigenvalues, as powers, of non-negative circulant matrices A and B.
    """
    rows_of_A = _rows(left.relative_to_largest(), left.grid_shape, p)
    columns_of_B = _rows(right.relative_to_largest().conj(), left.grid_shape, q)
    return (rows_of_A * columns_of_B).reshape(len(p), -1)


def _rows(eigenvalues: Array, grid_shape: tuple[int, ...], indices: Array) -> Array:
    """Return the given rows of a non-negative circulant matrix. Each is the first row, shifted."""
    first_row = _fft(eigenvalues, grid_shape, inverse=True).real.clip(0).reshape(grid_shape)
    two_periods = np.tile(first_row, (2,) * len(grid_shape))
    all_shifts = sliding_window_view(two_periods, grid_shape)
    return all_shifts[tuple(-1 - k for k in np.unravel_index(indices, grid_shape))]


def _fft(x: Array, grid_shape: tuple[int, ...], inverse: bool = False) -> Array:
    """Return the FFT along the last axis, or over the grid into which that axis folds."""
    if len(grid_shape) < 2:
        return fft.ifft(x) if inverse else fft.fft(x)
    transform = fft.ifftn if inverse else fft.fftn
    axes = range(1, len(grid_shape) + 1)
    return transform(x.reshape(-1, *grid_shape), axes=axes).reshape(x.shape)


def _fft_using_symmetry(rows: Array, grid_shape: tuple[int, ...]) -> Array:
    """As `_fft`, but the transform of a real, even row is exactly real and even."""
    is_even = len(grid_shape) < 2 and (rows[..., 1:] == rows[..., :0:-1]).all()
    if not is_even:
        return _fft(rows, grid_shape)
    if rows.dtype.kind == "f":
        return _fft_of_even(rows)
    # Transformed separately, a tiny imaginary part is not lost in the rounding of the real part.
    return _fft_of_even(rows.real) + 1j * _fft_of_even(rows.imag)


def _fft_of_even(rows: Array) -> Array:
    n = rows.shape[-1]
    first_half = fft.rfft(rows).real
    second_half = first_half[..., (n - 1) // 2 : 0 : -1]
    return np.concatenate([first_half, second_half], axis=-1)
