"""Eigenvalues that can be raised to any power without overflow or underflow."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .floats import EPS, TINY, Array
from .products import DEGENERATE_MESSAGE, INFINITE_POWER
from .sums import ScaledSum

UNDERFLOW_EXPONENT = -1075  # Two to this power rounds to zero.


@dataclass(slots=True)
class Eigenvalues:
    """The eigenvalues values * 2^(exponent + offset), along the last axis.

    The first axis stacks several factors, or one factor without and with an observable. The type
    supports ``**``, ``*`` and `numpy.sum`. Since it stands for a diagonal matrix, it also has the
    ``@`` and `trace` of a `ScaledMatrix`.

    Raising to a power moves the moduli into the exponent and the offsets, and leaves values of
    modulus 1 or 0. The methods below call eigenvalues in this normalised form a *power*. To
    normalise eigenvalues without changing them, take the first power, ``x**1``.

    Attributes
    ----------
    values : array
    rounding_error : array or float
        The estimated absolute error of each value, in units of EPS.
    exponent : array or float
        The binary exponent that all the eigenvalues of a matrix share.
    offset : array or float
        A further exponent for each eigenvalue. One may thus become arbitrarily small beside the
        others in a part of the ring, and still dominate the whole.
    grid_shape : tuple of int
        For a circulant matrix, the shape of the grid over which the FFT was taken.

    Examples
    --------
    >>> total = np.sum(Eigenvalues(np.array([[4.0, 2.0]])) ** 1000)
    >>> total.values.item(), total.exponent.item()
    (1.0, 2000.0)
    """

    values: Array
    rounding_error: Any = 0.0
    exponent: Any = 0.0
    offset: Any = 0.0
    grid_shape: tuple[int, ...] = ()

    def __array_function__(self, function: Callable, types: Any, args: Any, kwargs: Any) -> Any:
        if function is np.sum:
            return Eigenvalues.sum(*args, **kwargs)
        return NotImplemented

    def __mul__(self, power: "Eigenvalues") -> "Eigenvalues":
        """Multiply, eigenvalue by eigenvalue, by a power."""
        rounding_error = np.abs(self.values) * power.rounding_error
        np.maximum(rounding_error, self.rounding_error, out=rounding_error)
        return Eigenvalues(
            values=self.values * power.values,
            rounding_error=rounding_error,
            exponent=self.exponent + power.exponent,
            offset=self.offset + power.offset,
            grid_shape=self.grid_shape,
        )

    __matmul__ = __mul__

    def __pow__(self, m: float) -> "Eigenvalues":
        """Raise to an integer power m >= 0, or to math.inf.

        The recorded rounding error stays that of one factor. The true error grows in proportion to
        m, but not because terms cancel, and `Result` allows for it by printing fewer digits.
        """
        if m == 0:
            ones = np.ones(self.values.shape)
            return Eigenvalues(ones, ones, offset=np.zeros(ones.shape), grid_shape=self.grid_shape)
        if m == math.inf:
            power = self**INFINITE_POWER
            survivors = np.sum(np.abs(power.relative_to_largest()) > EPS, axis=-1)
            if (survivors > 1).any():
                raise ValueError(DEGENERATE_MESSAGE)
            return power
        # An eigenvalue that is lost in rounding may be as large as its error.
        modulus = np.maximum(np.abs(self.values), EPS * self.rounding_error + TINY)
        largest = float(modulus.max())
        return Eigenvalues(
            values=_phase_of_power(self.values, int(m)),
            rounding_error=self.rounding_error / modulus + 1.0,
            exponent=float(m) * (self.exponent + math.log2(largest)),
            offset=float(m) * (np.log2(modulus / largest) + self.offset),
            grid_shape=self.grid_shape,
        )

    def sum(self) -> ScaledSum:
        """Return the sum of the eigenvalues of a power, or of a product with a power."""
        largest_offset, weights = self.offsets_as_weights()
        values = np.vecdot(weights, self.values).reshape(len(self.values), -1)
        rounding_error = np.vecdot(weights, self.rounding_error).reshape(values.shape)
        exponent = (self.exponent + largest_offset).ravel() + np.zeros(values.shape[1])
        return ScaledSum(values, rounding_error, exponent)

    trace = sum

    def relative_to_largest(self) -> Array:
        """Return the eigenvalues of a power, divided by the largest modulus."""
        _, weights = self.offsets_as_weights()
        return self.values * weights

    def offsets_as_weights(self) -> tuple[Array, Array]:
        """Return the largest offset of a power, and the weights 2^(offset - largest)."""
        largest = self.offset.max(axis=-1, keepdims=True)
        relative = self.offset - largest
        weights = np.zeros(relative.shape)
        np.exp2(relative, out=weights, where=relative > UNDERFLOW_EXPONENT)  # Underflow is slow.
        return largest, weights

    def without_observable(self) -> "Eigenvalues":
        """Return the first member of a pair without and with an observable."""
        return replace(self, values=self.values[:1], rounding_error=self.rounding_error[:1])

    # The methods below treat a power as a stack of matrices, as `ScaledMatrix` does.

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Any) -> "Eigenvalues":
        return Eigenvalues(
            values=self.values[index],
            rounding_error=self.rounding_error[index],
            exponent=self._exponents()[index],
            offset=self.offset[index],
            grid_shape=self.grid_shape,
        )

    @classmethod
    def concatenate(cls, stacks: Sequence["Eigenvalues"]) -> "Eigenvalues":
        """Join stacks of powers into one."""
        return cls(
            values=np.concatenate([stack.values for stack in stacks]),
            rounding_error=np.concatenate([stack.rounding_error for stack in stacks]),
            exponent=np.concatenate([stack._exponents() for stack in stacks]),
            offset=np.concatenate([stack.offset for stack in stacks]),
            grid_shape=stacks[0].grid_shape,
        )

    def product(self) -> "Eigenvalues":
        """Return the product of a stack of powers."""
        if len(self) == 1:
            return self
        return Eigenvalues(
            values=self.values.prod(axis=0, keepdims=True),
            rounding_error=self.rounding_error.max(axis=0, keepdims=True),
            exponent=self._exponents().sum(),
            offset=self.offset.sum(axis=0, keepdims=True),
            grid_shape=self.grid_shape,
        )

    def _exponents(self) -> Array:
        """Return the exponent as a column, with one entry for each member of the stack."""
        return self.exponent + np.zeros((len(self), 1))


def _phase_of_power(z: Array, m: int) -> Array:
    """Return (z / |z|)^m, or 0 where z is 0."""
    if z.dtype.kind == "f" or m == 1:
        return np.sign(z) if m % 2 else np.sign(z) ** 2
    # Minus signs are counted separately, because pi times a billion would lose seven digits.
    sign = np.copysign(1.0, z.real)
    angle = np.angle(sign * z)
    return sign ** (m % 2) * (z != 0) * np.exp(1j * float(m) * angle)
