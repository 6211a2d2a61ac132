"""Run a sum, and run it again more carefully if its result cannot be trusted."""

from collections.abc import Callable

import numpy as np

from ... import limits
from ..numerics import resource_estimates
from ..numerics.circulants import CirculantRow
from ..numerics.matrices import ScaledMatrix, WideRangeMatrix
from ..numerics.sums import NOTICEABLE_LOSS, TOLERATED_LOSS, ScaledSum
from ..rules import Rule
from .links import Ring
from .transfer import Transfer

CLEARLY = 10  # how much less they must lose, to be preferred where terms have signs
LONG_RING = 1e5  # L links can magnify a factor's rounding L times; from here on that is measured
HARD_SHAKE = 256  # a gentle one might leave an eigenvalue of the FFT the very same float

AUTO = 'Use method="auto": where no factor is negative, it adds only positive terms.'
UNDERFLOW = "If a factor underflows to zero, add a constant to its exponent."
NEAR_TIE = "If the largest eigenvalues are almost equal in size, a shorter ring loses fewer."

Outcome = tuple[ScaledSum, Transfer]


@np.errstate(all="ignore")  # underflow is meant, and factors are checked for NaN
def reliably(
    compute: Callable[[Transfer], ScaledSum],
    ring: Ring,
    rule: Rule,
    scenario: str,
    safer: str = "",
    uses: int = 1,
) -> Outcome:
    """Compute by one scenario, and by the `safer` one if eigenvalues cancel."""
    work = resource_estimates.require(
        safer if scenario == "A3" and safer else scenario, ring, rule, uses
    )

    def run(scenario: str, kind: type, work: float, shake: int = 0) -> Outcome:
        transfer = Transfer(rule, kind, scenario, shake, work)
        return transfer.finished(compute(transfer)), transfer

    def measured(total: ScaledSum, transfer: Transfer, doubtful: bool = False) -> Outcome:
        """Shake the factors of a doubtful sum, or of a mean on a long ring, and see what moves."""
        # In a positive circulant ring, eigenvalues that nearly tie give one link the same mean.
        exposed = transfer.signed or transfer.kind is not CirculantRow or uses > 1
        long_mean = exposed and len(total.values) > 1 and ring.L * max(1, total.loss()) > LONG_RING
        if not (doubtful or long_mean):
            return total, transfer
        shake = HARD_SHAKE if transfer.kind is CirculantRow else 1
        twin, _ = run(transfer.scenario, transfer.kind, transfer.work, shake)
        shaken = total.beside(twin, ring.L, shake)
        if long_mean and total.loss() <= TOLERATED_LOSS < shaken.loss():
            shaken.advice = (
                f"{UNDERFLOW} {NEAR_TIE}" if transfer.kind is WideRangeMatrix else NEAR_TIE
            )
        return shaken, transfer

    def mended(total: ScaledSum, transfer: Transfer) -> Outcome:
        """Products fail only by underflow, which wide ones mend, and by cancellation."""
        scenario = transfer.scenario
        if scenario == "A0":
            total.advice = "" if transfer.signed else AUTO
        elif total.loss(typical=0) > 1:
            price = resource_estimates.of(scenario, ring, rule.n, rule.s, uses, wide=True)
            total.advice = resource_estimates.to_raise(*price)
            if worth(price, needed=total.loss() > 1):
                total, transfer = run(scenario, WideRangeMatrix, price[0])
                total.advice = UNDERFLOW
        return measured(
            total, transfer, doubtful=transfer.signed or transfer.kind is WideRangeMatrix
        )

    total, transfer = run(
        scenario, CirculantRow if scenario in resource_estimates.BY_FFT else ScaledMatrix, work
    )
    if transfer.scenario in ("A0", "A1", "A2", "A4"):
        return mended(total, transfer)
    if (loss := total.loss()) > NOTICEABLE_LOSS:
        price, positive = (
            resource_estimates.of(safer or "A1", ring, rule.n, rule.s, uses),
            not transfer.signed,
        )
        total.advice = (
            "" if not positive else resource_estimates.to_raise(*price) if safer else AUTO
        )
        if safer and worth(price, needed=positive and loss > TOLERATED_LOSS):
            second = mended(*run(safer, ScaledMatrix, price[0]))
            if positive or CLEARLY * second[0].loss() < loss:
                return second
    return measured(total, transfer)


def worth(price: tuple[float, float], needed: bool) -> bool:
    """Quick work is always worth its price, and long work only if it is needed."""
    return limits.allows(*price) and (needed or price[0] < limits.LONG)
