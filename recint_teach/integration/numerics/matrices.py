"""The number types of scenarios A1 to A4: matrices that neither overflow nor underflow unseen."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ... import limits
from .circulants import FAINT, Eigenvalues
from .floats import EPS, TINY, Array
from .products import INFINITE_POWER, TIE
from .sums import ScaledSum

ENTRIES = (-2, -1)
ASYMMETRY = 1e-14  # the round-off that a Hermitian matrix may show
RANK_ONE = 1e-12  # how nearly trace(P^2) = trace(P)^2 when one eigenvalue is left
DEPENDENT = 1e15  # eigenvectors with this condition number are no basis
DEEPEST = -1000  # two to minus this power is still a float
NOWHERE = -1e300  # the exponent of an entry that is zero


@dataclass(slots=True)
class ScaledMatrix:
    """A stack of matrices values * 2^exponent, each with one exponent and entries of at most 1.

    Entries too faint beside the largest are dropped, and `lost` bounds the error that this leaves
    in any entry. The stack holds different factors, or one without and with an observable.
    """

    values: Array
    exponent: Array
    lost: Array

    @classmethod
    def scaled(cls, values: Array, exponent: Any = 0, lost: Any = 0.0) -> Self:
        size = np.abs(values)
        top = np.maximum(size.max(ENTRIES, keepdims=True), lost)
        floor, shift = np.maximum(FAINT * top, TINY), _binary_exponent(top)
        if (faint := size < floor).any():
            lost = lost + floor * (faint & (size > 0)).any(ENTRIES, keepdims=True)
            values = np.where(faint, 0, values)
        # As Python's integers the exponents are exact, however long the ring.
        return cls(values * 2.0**-shift, exponent + shift.astype(object), lost * 2.0**-shift)

    def __getitem__(self, part: slice) -> Self:
        return type(self)(self.values[part], self.exponent[part], self.lost[part])

    def __mul__(self, other: "ScaledMatrix") -> Self:
        lost = 2 * self.lost + other.lost
        return self.scaled(self.values * other.values, self.exponent + other.exponent, lost)

    def __matmul__(self, other: "ScaledMatrix") -> Self:
        A, B, lost = self.values, other.values, self.lost + other.lost
        if lost.any():
            row = np.abs(A).sum(-1, keepdims=True).max(-2, keepdims=True)
            column = np.abs(B).sum(-2, keepdims=True).max(-1, keepdims=True)
            lost = self.lost * column + (row + len(A.T) * self.lost) * other.lost
        return self.scaled(A @ B, self.exponent + other.exponent, lost)

    def __pow__(self, m: Any) -> Self:
        """By repeated squaring: each binary digit of m doubles the power, and a 1 adds to it."""
        n = len(self.values.T)
        if m == 0:
            return self.scaled(np.eye(n)[None])
        power, digits = self, f"{INFINITE_POWER if m == math.inf else m:b}"[1:]
        work = len(digits) * (limits.PER_STEP + limits.PER_MATMUL * n**3)
        for digit in limits.progress(digits, len(digits), "Squaring", work):
            power = power @ power @ self if digit == "1" else power @ power
        if m == math.inf and not power.lost.max() > EPS:
            once, twice = power.trace(), (power @ power).trace()
            square = once.values**2 * np.exp2(2 * once.exponent - twice.exponent)
            if not abs(square - twice.values) < RANK_ONE * abs(twice.values):
                raise ValueError(TIE)
        return power

    def product(self) -> Self:
        """The product of the stack, in order. All its pairs are multiplied at once."""
        if len(self.values) == 1:
            return self
        pairs = (self[0:-1:2] @ self[1::2]).product()
        return pairs @ self[-1:] if len(self.values) % 2 else pairs

    def with_observable(self, observable: Array) -> Self:
        return self * self.scaled(np.concatenate([np.ones(observable.shape), observable]))

    def tied(self, a: Array, b: Array) -> Self:
        return self.with_observable(np.outer(a, b)[None])

    def diagonal(self) -> Array:
        """Up to a factor."""
        return self.values[0].diagonal()

    def trace(self) -> ScaledSum:
        total = np.trace(self.values, axis1=1, axis2=2)[:, None, None]
        return self.scaled(total, self.exponent, len(self.values.T) * self.lost).as_total()

    def as_total(self) -> ScaledSum:
        """A stack of 1 x 1 matrices as a finished sum."""
        values, round_off, exponent = self._aligned()
        return ScaledSum(values[:, 0], round_off[:, 0], exponent.ravel())

    def between(self, other: "ScaledMatrix", p: Array, q: Array) -> Array:
        """A[p, k] B[k, q] for every k, up to a factor."""
        return self.values[0][p] * other.values[0].T[q]

    def is_hermitian(self) -> bool:
        """Real and imaginary parts are judged apart, so that a tiny one is not overlooked."""
        A, change = self.values, self.values - self.values.mT.conj()
        return all(
            abs(part(change)).max() <= ASYMMETRY * abs(part(A)).max() for part in (np.real, np.imag)
        )

    def eigenvalues(self) -> Eigenvalues:
        if not self.is_hermitian():
            return self.diagonalise(self)[1]
        A, round_off, exponent = self._aligned()
        values = np.linalg.eigvalsh(A)
        return Eigenvalues(values, np.abs(values).max() + len(A.T) * round_off[0], exponent)

    def diagonalise(self, other: "ScaledMatrix") -> tuple[Eigenvalues, Eigenvalues]:
        """The diagonal of `other` in the basis of eigenvectors, and the eigenvalues."""
        hermitian = self.is_hermitian()
        values, V = np.linalg.eigh(self.values[0]) if hermitian else np.linalg.eig(self.values[0])
        if not hermitian and not np.linalg.cond(V) < DEPENDENT:
            raise ValueError(
                'method="eig" needs a diagonalisable matrix, and the eigenvectors of this one are '
                'not independent. Use method="power".'
            )
        inverse = V.conj().T if hermitian else np.linalg.inv(V)
        condition = np.linalg.norm(inverse, axis=1)  # how far round-off can move each eigenvalue

        def spectrum(matrix: ScaledMatrix, values: Array | None) -> Eigenvalues:
            B, round_off, exponent = matrix._aligned()
            values = np.einsum("kp,ipk->ik", inverse, B @ V) if values is None else values
            return Eigenvalues(
                values, condition * (abs(B) + round_off).sum(2).max(1)[:, None], exponent
            )

        return spectrum(other, None), spectrum(self, values[None])

    def _aligned(self) -> tuple[Array, Array, Array]:
        """The values, and what is lost in units of EPS, all with the exponent of the first."""
        unit = np.exp2(np.minimum((self.exponent - self.exponent[0]).astype(float), 1023))
        return self.values * unit, self.lost * unit / EPS, self.exponent[0].astype(float)


class WideRangeMatrix(ScaledMatrix):
    """An exponent for each entry, so that nothing is dropped. Its products are far slower."""

    @classmethod
    def scaled(cls, values: Array, exponent: Any = 0, lost: Any = 0.0) -> Self:
        shift = _binary_exponent(np.abs(values))
        exponent = np.where(values == 0, NOWHERE, exponent + shift)
        return cls(values * 2.0**-shift, exponent, lost + np.zeros((len(values), 1, 1)))

    def __matmul__(self, other: ScaledMatrix) -> Self:
        values, tops = [], []
        for p in range(len(self.values.T)):  # each entry of row p has the scale of its largest term
            B, top = _shared(other.values.mT, self.exponent[:, p, None] + other.exponent.mT)
            values.append(B @ self.values[:, p, :, None])
            tops.append(top)
        return self.scaled(np.dstack(values).mT, np.dstack(tops).mT)

    def trace(self) -> ScaledSum:
        values, top = _shared(self.values.diagonal(0, 1, 2), self.exponent.diagonal(0, 1, 2))
        inexact = (np.abs(top) > 1 / EPS) & (top > NOWHERE)  # a float cannot count so far
        total = values.sum(1)[:, None, None]
        return self.scaled(total, top[..., None], inexact[..., None]).as_total()

    def diagonal(self) -> Array:
        return _shared(super().diagonal(), self.exponent[0].diagonal())[0]

    def between(self, other: ScaledMatrix, p: Array, q: Array) -> Array:
        exponent = self.exponent[0][p] + other.exponent[0].T[q]
        return _shared(super().between(other, p, q), exponent)[0]


def _binary_exponent(size: Array) -> Array:
    """The e with size < 2^e, but never so low that 2^-e would overflow."""
    return np.maximum(np.frexp(size)[1], DEEPEST)


def _shared(values: Array, exponent: Array) -> tuple[Array, Array]:
    """The same numbers with one exponent for each row."""
    top = exponent.max(axis=-1, keepdims=True)
    behind = np.maximum(exponent - top, DEEPEST)  # no further matters, and exp2 underflows slowly
    return values * np.exp2(behind), top
