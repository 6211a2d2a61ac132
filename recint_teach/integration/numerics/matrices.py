"""Matrices that neither overflow nor underflow unnoticed: the types of scenarios A0 to A4."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ... import limits
from .eigenvalues import Eigenvalues
from .error_control import warn_if_digits_lost
from .floats import EPS, NEGLIGIBLE, TINY, Array
from .products import DEGENERATE_MESSAGE, INFINITE_POWER
from .sums import ScaledSum

MATRIX_AXES = (-2, -1)
HERMITIAN_TOLERANCE = 1e-14  # The relative asymmetry that rounding can explain.
RANK_ONE_TOLERANCE = 1e-12  # How nearly trace(P^2) = trace(P)^2 when one eigenvalue is left.
SINGULAR_CONDITION = 1e15  # Eigenvectors with this condition number are not a basis.
LOWEST_SHIFT = -1000  # Two to this power, and its reciprocal, are ordinary floats.
HIGHEST_SHIFT = 1023
EXPONENT_OF_ZERO = -1e300


@dataclass(slots=True)
class ScaledMatrix:
    """A stack of matrices values * 2^exponent, each with one exponent and entries of at most 1.

    The stack holds several factors, or one factor without and with an observable. The type
    supports ``*``, ``@``, `numpy.trace`, `numpy.linalg.matrix_power` and `numpy.linalg.eigvals`.

    Attributes
    ----------
    values : array of shape (stack, n, n)
    exponent : array of shape (stack, 1, 1)
        Python integers, which stay exact however long the ring is.
    underflow : array of shape (stack, 1, 1)
        Entries that are negligible beside the largest are set to zero. This is a bound, on the
        scale of `values`, on the error that has resulted in any entry.

    Examples
    --------
    >>> A = ScaledMatrix.scaled(np.array([[[3.0, 1], [1, 3]]]))
    >>> total = np.trace(np.linalg.matrix_power(A, 1000))
    >>> total.values.item(), total.exponent.item()
    (0.5, 2001.0)
    """

    values: Array
    exponent: Array
    underflow: Array

    @classmethod
    def scaled(cls, values: Array, exponent: Any = 0, underflow: Any = 0.0) -> Self:
        """Return the stack values * 2^exponent, rescaled so that its largest entries are near 1."""
        moduli = np.abs(values)
        largest = np.maximum(moduli.max(MATRIX_AXES, keepdims=True), underflow)
        threshold = np.maximum(NEGLIGIBLE * largest, TINY)
        negligible = moduli < threshold
        if negligible.any():
            drops_entries = (negligible & (moduli > 0)).any(MATRIX_AXES, keepdims=True)
            underflow = underflow + threshold * drops_entries
            values = np.where(negligible, 0, values)
        shift = _binary_exponent(largest)
        scale = 2.0**-shift
        return cls(values * scale, exponent + shift.astype(object), underflow * scale)

    @classmethod
    def concatenate(cls, stacks: Sequence["ScaledMatrix"]) -> Self:
        """Join stacks into one."""
        return cls(
            values=np.concatenate([stack.values for stack in stacks]),
            exponent=np.concatenate([stack.exponent for stack in stacks]),
            underflow=np.concatenate([stack.underflow for stack in stacks]),
        )

    @property
    def n(self) -> int:
        """The number of rows of each matrix."""
        return self.values.shape[-1]

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Any) -> Self:
        return type(self)(self.values[index], self.exponent[index], self.underflow[index])

    def __array_function__(self, function: Callable, types: Any, args: Any, kwargs: Any) -> Any:
        methods: dict[Callable, Callable] = {
            np.trace: self.trace,
            np.linalg.matrix_power: self.matrix_power,
            np.linalg.eigvals: self.eigenvalues,
        }
        if function not in methods:
            return NotImplemented
        return methods[function](*args[1:], **kwargs)

    def __mul__(self, other: "ScaledMatrix") -> Self:
        """Multiply entry by entry."""
        underflow = 2 * self.underflow + other.underflow
        return self.scaled(self.values * other.values, self.exponent + other.exponent, underflow)

    def __matmul__(self, other: "ScaledMatrix") -> Self:
        """Multiply as matrices, and propagate the bound on the error from underflow."""
        A, B = self.values, other.values
        underflow = self.underflow + other.underflow
        if underflow.any():
            # With errors E and F, the product is wrong by E B + (A + E) F.
            row_sum = np.abs(A).sum(-1, keepdims=True).max(-2, keepdims=True)
            column_sum = np.abs(B).sum(-2, keepdims=True).max(-1, keepdims=True)
            row_sum_with_error = row_sum + self.n * self.underflow
            underflow = self.underflow * column_sum + row_sum_with_error * other.underflow
        return self.scaled(A @ B, self.exponent + other.exponent, underflow)

    def matrix_power(self, m: float) -> Self:
        """Raise to an integer power m >= 0, or to math.inf, by repeated squaring."""
        if m == 0:
            return self.scaled(np.eye(self.n)[None])
        if m == math.inf:
            power = self.matrix_power(INFINITE_POWER)
            power._check_rank_one()
            return power
        binary_digits = f"{m:b}"[1:]
        work = len(binary_digits) * (limits.PER_STEP + limits.PER_MATMUL * self.n**3)
        power = self
        for digit in limits.progress(binary_digits, len(binary_digits), "Squaring", work):
            power = power @ power
            if digit == "1":
                power = power @ self
        return power

    def _check_rank_one(self) -> None:
        """Raise ValueError if more than one eigenvalue has survived in a very high power."""
        if self.underflow.max() > EPS:
            return  # The test would be meaningless, and the underflow is reported later.
        trace = self.trace()
        trace_of_square = (self @ self).trace()
        square_of_trace = trace.values**2 * np.exp2(2 * trace.exponent - trace_of_square.exponent)
        difference = abs(square_of_trace - trace_of_square.values)
        if not difference < RANK_ONE_TOLERANCE * abs(trace_of_square.values):
            raise ValueError(DEGENERATE_MESSAGE)

    def product(self) -> Self:
        """Return the product of the stack, in order. All its pairs are multiplied at once."""
        if len(self) == 1:
            return self
        product = (self[0:-1:2] @ self[1::2]).product()
        if len(self) % 2:
            product = product @ self[-1:]
        return product

    def with_observable(self, observable: Array) -> Self:
        """Return a stack of two: this matrix, and this matrix times the observable entrywise."""
        return self * self.scaled(np.concatenate([np.ones(observable.shape), observable]))

    def trace(self) -> ScaledSum:
        """Return the trace of a matrix, or of a pair without and with an observable."""
        return self.traces().as_sum()

    def traces(self) -> Self:
        """Return the trace of each matrix, as a stack of 1 x 1 matrices."""
        traces = np.trace(self.values, axis1=1, axis2=2)
        return self.scaled(traces[:, None, None], self.exponent, self.n * self.underflow)

    def as_sum(self, rings: int = 1) -> ScaledSum:
        """Read a stack of 1 x 1 matrices as Q of each ring, followed by any numerators."""
        shape = (-1, rings)
        values, rounding_error, exponent = _on_scale_of_first(
            self.values.reshape(shape), self.exponent.reshape(shape), self.underflow.reshape(shape)
        )
        return ScaledSum(values, rounding_error, exponent)

    def diagonal(self) -> Array:
        """Return the diagonal of a single matrix, up to a factor."""
        return self.values[0].diagonal()

    def midpoint_weights(self, other: "ScaledMatrix", p: Array, q: Array) -> Array:
        """Return self[p, k] other[k, q] for every k, up to a factor, with a row for each (p, q)."""
        return self.values[0][p] * other.values[0].T[q]

    def is_hermitian(self) -> bool:
        """Return whether the matrices are Hermitian to within rounding."""
        asymmetry = self.values - self.values.mT.conj()
        # The parts are judged separately, so that a tiny imaginary part is not overlooked.
        return all(
            abs(part(asymmetry)).max() <= HERMITIAN_TOLERANCE * abs(part(self.values)).max()
            for part in (np.real, np.imag)
        )

    def eigenvalues(self) -> Eigenvalues:
        """Return the eigenvalues of a single matrix."""
        if not self.is_hermitian():
            eigenvalues, _ = self.diagonalise(self)
            return eigenvalues
        A, rounding_error, exponent = _on_scale_of_first(self.values, self.exponent, self.underflow)
        values = np.linalg.eigvalsh(A)
        return Eigenvalues(values, np.abs(values).max() + self.n * rounding_error[0], exponent)

    def diagonalise(self, other: "ScaledMatrix") -> tuple[Eigenvalues, Eigenvalues]:
        """Return the eigenvalues, and the diagonal of `other` in the basis of eigenvectors."""
        if self.is_hermitian():
            values, V = np.linalg.eigh(self.values[0])
            V_inverse = V.conj().T
        else:
            values, V = np.linalg.eig(self.values[0])
            _check_basis(V, 'method="eig"', 'Use method="power".')
            V_inverse = np.linalg.inv(V)
        # An error in the matrix moves each eigenvalue by at most this multiple of its norm.
        conditions = np.linalg.norm(V_inverse, axis=1)

        A, A_rounding_error, A_exponent = _on_scale_of_first(
            self.values, self.exponent, self.underflow
        )
        eigenvalues = Eigenvalues(
            values[None], conditions * _norms(A, A_rounding_error), A_exponent
        )

        B, B_rounding_error, B_exponent = _on_scale_of_first(
            other.values, other.exponent, other.underflow
        )
        diagonal = np.einsum("kp,ipk->ik", V_inverse, B @ V)
        return eigenvalues, Eigenvalues(
            diagonal, conditions * _norms(B, B_rounding_error), B_exponent
        )


class WideRangeMatrix(ScaledMatrix):
    """A ScaledMatrix with a floating-point exponent for each entry, so that no entry is dropped.

    Its products are far slower, since they cannot be left to BLAS.
    """

    @classmethod
    def scaled(cls, values: Array, exponent: Any = 0, underflow: Any = 0.0) -> Self:
        shift = _binary_exponent(np.abs(values))
        return cls(
            values=values * 2.0**-shift,
            exponent=np.where(values == 0, EXPONENT_OF_ZERO, exponent + shift),
            underflow=underflow + np.zeros((len(values), 1, 1)),
        )

    def __matmul__(self, other: ScaledMatrix) -> Self:
        rows, row_exponents = [], []
        for p in range(self.n):
            # Entry (p, q) is a sum over k, which is taken on the scale of its largest term.
            term_exponents = self.exponent[:, p, None] + other.exponent.mT
            B_transposed, largest = _on_scale_of_largest(other.values.mT, term_exponents)
            rows.append(B_transposed @ self.values[:, p, :, None])
            row_exponents.append(largest)
        return self.scaled(np.dstack(rows).mT, np.dstack(row_exponents).mT)

    def traces(self) -> Self:
        diagonals, exponent = _on_scale_of_largest(
            self.values.diagonal(axis1=1, axis2=2), self.exponent.diagonal(axis1=1, axis2=2)
        )
        # An exponent beyond 1 / EPS is no longer an exact integer, so no digit is certain.
        is_inexact = (np.abs(exponent) > 1 / EPS) & (exponent > EXPONENT_OF_ZERO)
        traces = diagonals.sum(axis=1)
        return self.scaled(traces[:, None, None], exponent[..., None], is_inexact[..., None])

    def diagonal(self) -> Array:
        values, _ = _on_scale_of_largest(super().diagonal(), self.exponent[0].diagonal())
        return values

    def midpoint_weights(self, other: ScaledMatrix, p: Array, q: Array) -> Array:
        exponent = self.exponent[0][p] + other.exponent[0].T[q]
        values, _ = _on_scale_of_largest(super().midpoint_weights(other, p, q), exponent)
        return values


def diagonalise(A: Any, B: Any) -> tuple[Any, Any]:
    """Return the eigenvalues of A, and the diagonal of B in the basis of A's eigenvectors.

    A and B are both plain arrays, or both of type ScaledMatrix.
    """
    if isinstance(A, ScaledMatrix):
        return A.diagonalise(B)
    is_hermitian = np.array_equal(A, A.conj().T)
    eigenvalues, V = np.linalg.eigh(A) if is_hermitian else np.linalg.eig(A)
    advice = "Use a4, which takes any matrix."
    condition = _check_basis(V, "a3", advice)
    warn_if_digits_lost(condition, advice)
    return eigenvalues, np.diagonal(np.linalg.solve(V, B @ V))


def two_point_sums(inner: ScaledMatrix, outer: ScaledMatrix, a: Array, b: Array) -> ScaledSum:
    """Return trace(A B) and trace(diag(a) A diag(b) B) for the stacks A = inner and B = outer."""
    observed = inner * inner.scaled(np.outer(a, b)[None])
    traces = [(inner @ outer).traces(), (observed @ outer).traces()]
    return inner.concatenate(traces).as_sum(rings=len(inner))


def _check_basis(V: Array, method: str, advice: str) -> float:
    """Return the condition number of the eigenvectors V, which must be linearly independent."""
    condition = float(np.linalg.cond(V))
    if not condition < SINGULAR_CONDITION:
        raise ValueError(
            f"{method} needs a diagonalisable matrix, and the eigenvectors of this one are not "
            f"independent. {advice}"
        )
    return condition


def _norms(stack: Array, rounding_error: Array) -> Array:
    """Return the largest row sum of each matrix with its error, as a column."""
    return (abs(stack) + rounding_error).sum(axis=2).max(axis=1, keepdims=True)


def _binary_exponent(moduli: Array) -> Array:
    """Return the least e with moduli < 2^e, but none so low that 2^-e would overflow."""
    _, exponent = np.frexp(moduli)
    return np.maximum(exponent, LOWEST_SHIFT)


def _on_scale_of_first(
    values: Array, exponent: Array, underflow: Array
) -> tuple[Array, Array, Array]:
    """Give a stack the exponent of its first member.

    Returns the values, their error in units of EPS, and that exponent.
    """
    shift = np.minimum((exponent - exponent[0]).astype(float), HIGHEST_SHIFT)
    scale = np.exp2(shift)
    return values * scale, underflow * scale / EPS, exponent[0].astype(float)


def _on_scale_of_largest(values: Array, exponent: Array) -> tuple[Array, Array]:
    """Give each row its largest exponent, and return the values and those exponents."""
    largest = exponent.max(axis=-1, keepdims=True)
    # Terms below the lowest shift do not matter, and exp2 is slow when it underflows.
    shift = np.maximum(exponent - largest, LOWEST_SHIFT)
    return values * np.exp2(shift), largest
