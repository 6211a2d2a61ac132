"""The number types of scenarios A5 to A7: a circulant matrix as its column, and its eigenvalues."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy import fft
from numpy.lib.stride_tricks import sliding_window_view

from .floats import EPS, TINY, Array
from .products import INFINITE_POWER, TIE
from .sums import ScaledSum

FAINT = 1e-150  # two numbers above this have a product that does not underflow
ORDINARY = 1e20  # a column whose squared length is within this factor of 1 needs no scaling
LOWEST = -1075  # two to this power rounds to zero


@dataclass(slots=True)
class CirculantRow:
    """values * 2^exponent is kappa at the points of a grid, along the last axis.

    The first axis stacks factors, or a factor without and with an observable. `round_off` is what
    an eigenvalue inherits from the values, in units of EPS, beyond the round-off of its own sum.
    """

    values: Array
    round_off: Any = FAINT
    exponent: Any = 0.0
    shape: tuple[int, ...] = ()  # of the grid

    @classmethod
    def scaled(
        cls, values: Array, weight: float = 1.0, shape: tuple[int, ...] = ()
    ) -> "CirculantRow":
        """The values times a weight, with their size moved into the exponent if it is extreme."""
        (weight, exponent), round_off = math.frexp(weight), FAINT
        squares = np.vecdot(values, values).real.ravel().tolist()
        if not all(1 / ORDINARY < x < ORDINARY for x in squares):
            top = np.abs(values).max(axis=-1, keepdims=True)
            values, round_off = values / (top + TINY), FAINT + len(values.T) * TINY / (top + TINY)
            exponent = exponent + np.log2((top + TINY) * np.sign(top * abs(weight)))
        return cls(weight * values, round_off, exponent, shape)

    def __mul__(self, other: "CirculantRow") -> "CirculantRow":
        round_off = (
            self.round_off * np.abs(other.values).max()
            + other.round_off * np.abs(self.values).max()
        )
        exponent = self.exponent + other.exponent
        return CirculantRow(self.values * other.values, round_off + FAINT, exponent, self.shape)

    def with_observable(self, observable: Array) -> "CirculantRow":
        values = np.concatenate([self.values, self.values * observable])
        return CirculantRow(values, self.round_off, self.exponent, self.shape)

    def fft(self) -> "Eigenvalues":
        c = self.values
        if len(self.shape) > 1 or np.count_nonzero(c[..., 1:] != c[..., :0:-1]):
            values = _transform(c, self.shape)
        elif c.dtype.kind == "f":
            values = _of_even(c)
        else:  # kept apart, a tiny imaginary part is not swamped by round-off in the real one
            values = _of_even(c.real) + 1j * _of_even(c.imag)
        round_off = np.sqrt(np.vecdot(c, c).real)[..., None] + self.round_off
        return Eigenvalues(values, round_off, self.exponent, 0.0, self.shape)


@dataclass(slots=True)
class Eigenvalues:
    """The eigenvalues values * 2^(exponent + offset), along the last axis; round-off round_off * EPS.

    They share the exponent. Each has an offset of its own, so it may fall any way behind the
    others, and still win later. As diagonal matrices, spectra also have `@` and `trace`.
    """

    values: Array
    round_off: Any = 0.0
    exponent: Any = 0.0
    offset: Any = 0.0
    shape: tuple[int, ...] = ()

    def unobserved(self) -> "Eigenvalues":
        return Eigenvalues(
            self.values[:1], self.round_off[:1], self.exponent, self.offset, self.shape
        )

    def __mul__(self, power: "Eigenvalues") -> "Eigenvalues":
        """The product with a power, whose values have size 1."""
        round_off = np.abs(self.values) * power.round_off
        np.maximum(round_off, self.round_off, out=round_off)
        exponent, offset = self.exponent + power.exponent, self.offset + power.offset
        return Eigenvalues(self.values * power.values, round_off, exponent, offset, self.shape)

    def __pow__(self, m: Any) -> "Eigenvalues":
        """Sizes move into the offsets. The round_off stays that of one factor."""
        if m == 0:
            ones = np.ones(self.values.shape)
            return Eigenvalues(ones, ones, offset=0 * ones, shape=self.shape)
        if m == math.inf:
            power = self**INFINITE_POWER
            if (np.sum(np.abs(power.relative()) > EPS, axis=-1) > 1).any():
                raise ValueError(TIE)
            return power
        size = np.maximum(np.abs(self.values), EPS * self.round_off + TINY)  # it may be this large
        top = size.item(size.argmax())
        exponent = float(m) * (self.exponent + math.log2(top))
        offset = (np.log2(size / top) + self.offset) * float(m)
        round_off = self.round_off / size + 1.0
        return Eigenvalues(_turned(self.values, m), round_off, exponent, offset, self.shape)

    def product(self) -> "Eigenvalues":
        """The product of a stack of powers."""
        if len(self.values) == 1:
            return self
        values, round_off = self.values.prod(0)[None], self.round_off.max(0)[None]
        exponent = np.broadcast_to(self.exponent, (len(self.values), 1)).sum()
        return Eigenvalues(values, round_off, exponent, self.offset.sum(0)[None], self.shape)

    def sum(self) -> ScaledSum:
        top, share = self._shares()
        values, round_off = np.vecdot(share, self.values), np.vecdot(share, self.round_off)
        rows = len(values), -1
        return ScaledSum(
            values.reshape(rows), round_off.reshape(rows), (self.exponent + top).ravel()
        )

    __matmul__, trace = __mul__, sum

    def relative(self) -> Array:
        """The values of a power, as fractions of the largest."""
        return self.values * self._shares()[1]

    def _shares(self) -> tuple[Array, Array]:
        """2^offset as 2^top times a share."""
        top = np.maximum.reduce(self.offset, axis=-1, keepdims=True)
        behind = self.offset - top
        return top, np.exp2(behind, out=np.zeros(behind.shape), where=behind > LOWEST)

    def tied(self, a: Array, b: Array) -> "Eigenvalues":
        """Without and with a(t_p) b(t_q), which a circulant ring sees only as its mean over p."""
        (top, share), n = self._shares(), len(a)
        a_k, b_k = _transform(a.conj(), self.shape), _transform(b, self.shape)
        mean = _transform(a_k.conj() * b_k, self.shape, inverse=True) / n
        c = _transform(self.relative(), self.shape, inverse=True)
        round_off = np.linalg.norm(self.round_off * share) / math.sqrt(n)
        return (
            CirculantRow(c, round_off, self.exponent + top, self.shape).with_observable(mean).fft()
        )

    def diagonal(self) -> Array:
        return np.ones(len(self.values.T))

    def between(self, other: "Eigenvalues", p: Array, q: Array) -> Array:
        """A[p, k] B[k, q] for every k, up to a factor: each row is a shifted copy of a column."""

        def rows(eigenvalues: Array, at: Array) -> Array:
            c = _transform(eigenvalues, self.shape, inverse=True).real.clip(0).reshape(self.shape)
            shifted = sliding_window_view(np.tile(c, (2,) * c.ndim), c.shape)
            return shifted[tuple(-1 - k for k in np.unravel_index(at, c.shape))]

        return (rows(self.relative(), p) * rows(other.relative().conj(), q)).reshape(len(p), -1)


def _transform(x: Array, shape: tuple[int, ...] = (), inverse: bool = False) -> Array:
    """The FFT along the last axis, or over the grid into which that axis folds."""
    if len(shape) < 2:
        return fft.ifft(x) if inverse else fft.fft(x)
    transform = fft.ifftn if inverse else fft.fftn
    return transform(x.reshape(-1, *shape), axes=range(1, len(shape) + 1)).reshape(x.shape)


def _of_even(c: Array) -> Array:
    """The FFT of a real, even function is real and even too, which halves the work."""
    half = fft.rfft(c).real
    return np.concatenate([half, half[..., (len(c.T) - 1) // 2 : 0 : -1]], axis=-1)


def _turned(z: Array, m: int) -> Array:
    """(z / |z|)^m. Minus signs are counted apart: pi times a billion would lose seven digits."""
    if z.dtype.kind == "f" or m == 1:
        return np.sign(z) if m % 2 else np.sign(z) ** 2
    flip = np.copysign(1.0, z.real)
    return flip ** (m % 2) * (z != 0) * np.exp(1j * float(m) * np.angle(flip * z))
