"""Run a sum, and run it again more carefully if its result cannot be trusted."""

from collections.abc import Callable

import numpy as np

from .. import limits
from . import prices
from .matrices import Matrix, WideMatrix
from .results import TOLERATED_LOSS, Total
from .ring import Ring
from .rules import Rule
from .spectra import Column
from .transfer import Transfer

NOTICEABLE_LOSS = 100  # from here on matrix products are tried too, if they are quick
CLEARLY = 10  # how much less they must lose, to be preferred where terms have signs
LONG_RING = 1e5  # L links can magnify a factor's rounding L times; from here on that is measured
HARD_SHAKE = 256  # a gentle one might leave an eigenvalue of the FFT the very same float

AUTO = 'Use method="auto": where no factor is negative, it adds only positive terms.'
UNDERFLOW = "If a factor underflows to zero, add a constant to its exponent."
NEAR_TIE = "If the largest eigenvalues are almost equal in size, a shorter ring loses fewer."

Outcome = tuple[Total, Transfer]


@np.errstate(all="ignore")  # underflow is meant, and factors are checked for NaN
def reliably(
    compute: Callable[[Transfer], Total],
    ring: Ring,
    rule: Rule,
    scenario: str,
    safer: str = "",
    uses: int = 1,
) -> Outcome:
    """Compute by one scenario, and by the `safer` one if eigenvalues cancel."""
    work = prices.require(safer if scenario == "A3" and safer else scenario, ring, rule, uses)

    def run(scenario: str, kind: type, work: float, shake: int = 0) -> Outcome:
        transfer = Transfer(rule, kind, scenario, shake, work)
        return transfer.finished(compute(transfer)), transfer

    def measured(total: Total, transfer: Transfer, doubtful: bool = False) -> Outcome:
        """Shake the factors of a doubtful sum, or of a mean on a long ring, and see what moves."""
        # In a positive circulant ring, eigenvalues that nearly tie give one link the same mean.
        exposed = transfer.signed or transfer.kind is not Column or uses > 1
        long_mean = exposed and len(total.values) > 1 and ring.L * max(1, total.loss()) > LONG_RING
        if not (doubtful or long_mean):
            return total, transfer
        shake = HARD_SHAKE if transfer.kind is Column else 1
        twin, _ = run(transfer.scenario, transfer.kind, transfer.work, shake)
        shaken = total.beside(twin, ring.L, shake)
        if long_mean and total.loss() <= TOLERATED_LOSS < shaken.loss():
            shaken.cure = f"{UNDERFLOW} {NEAR_TIE}" if transfer.kind is WideMatrix else NEAR_TIE
        return shaken, transfer

    def mended(total: Total, transfer: Transfer) -> Outcome:
        """Products fail only by underflow, which wide ones mend, and by cancellation."""
        scenario = transfer.scenario
        if scenario == "A0":
            total.cure = "" if transfer.signed else AUTO
        elif total.loss(typical=0) > 1:
            price = prices.of(scenario, ring, rule.n, rule.s, uses, wide=True)
            total.cure = prices.to_raise(*price)
            if worth(price, needed=total.loss() > 1):
                total, transfer = run(scenario, WideMatrix, price[0])
                total.cure = UNDERFLOW
        return measured(total, transfer, doubtful=transfer.signed or transfer.kind is WideMatrix)

    total, transfer = run(scenario, Column if scenario in prices.BY_FFT else Matrix, work)
    if transfer.scenario in ("A0", "A1", "A2", "A4"):
        return mended(total, transfer)
    if (loss := total.loss()) > NOTICEABLE_LOSS:
        price, positive = prices.of(safer or "A1", ring, rule.n, rule.s, uses), not transfer.signed
        total.cure = "" if not positive else prices.to_raise(*price) if safer else AUTO
        if safer and worth(price, needed=positive and loss > TOLERATED_LOSS):
            second = mended(*run(safer, Matrix, price[0]))
            if positive or CLEARLY * second[0].loss() < loss:
                return second
    return measured(total, transfer)


def worth(price: tuple[float, float], needed: bool) -> bool:
    """Quick work is always worth its price, and long work only if it is needed."""
    return limits.allows(*price) and (needed or price[0] < limits.LONG)
