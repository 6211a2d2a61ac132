"""The ring's engine on work that people do, beside the same work typed out in NumPy."""

import sys
import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
from timing import in_turn, verdict

from recint_teach import Difference, correlation, integrate, limits, rules, sample
from recint_teach.models import monte_carlo, rotor

BETA = 4.0


def cos(x: np.ndarray) -> np.ndarray:
    return np.cos(2 * np.pi * x)


def weight(x: np.ndarray) -> np.ndarray:
    return np.exp(BETA * np.cos(2 * np.pi * x))


def typed_out(L: int, n: int, betas: np.ndarray) -> np.ndarray:
    """Row A7 for a column of beta, with the one rescaling that a long ring needs."""
    c = cos(np.arange(n) / n)
    f = np.exp(betas * c)
    first = np.fft.fft(c * f / n)
    rest = np.fft.fft(f / n)
    largest = rest[:, :1]
    first, rest = first / largest, rest / largest
    return (np.sum(first * rest ** (L - 1), axis=-1) / np.sum(rest**L, axis=-1)).real


def report(label: str, ratio: float, most: float) -> bool:
    met = ratio <= most
    print(f"{label:62} {ratio:6.2f}   at most {most}: {verdict(met)}")
    return met


def different_factors() -> list[bool]:
    """A ring of 20,000 factors with random couplings, against a loop that rescales at each step."""
    couplings = np.random.default_rng(0).uniform(0.5, 1.5, 20_000)
    plain = [lambda u, v, J=J: np.exp(J * u * v) for J in couplings]
    kappas = [lambda x, J=J: np.exp(J * np.cos(2 * np.pi * x)) for J in couplings]

    def matrix_loop(rule: rules.Rule) -> float:
        t, w = rule.points, rule.weights
        B = np.eye(rule.n)
        log = 0.0
        for f in plain:
            B = B @ (f(t[:, None], t) * w)
            largest = B.max()
            B = B / largest
            log += np.log(largest)
        return log + np.log(np.trace(B))

    def fft_loop(rule: rules.Rule) -> float:
        t = rule.points
        spectrum = 1.0
        log = 0.0
        for kappa in kappas:
            spectrum = spectrum * np.fft.fft(kappa(t)) / rule.n
            largest = np.abs(spectrum).max()
            spectrum = spectrum / largest
            log += np.log(largest)
        return log + np.log(np.sum(spectrum).real)

    cases: list[tuple[str, Any, rules.Rule, Callable[[rules.Rule], float]]] = [
        ("2 x 2 matrices", plain, rules.Rule([1, -1], [1, 1]), matrix_loop),
        ("16 x 16 matrices", plain, rules.gauss_legendre(16, -1, 1), matrix_loop),
        ("FFTs of 32 points", list(map(Difference, kappas)), rules.rectangle(32), fft_loop),
    ]
    results = []
    for label, factors, rule, loop in cases:
        calls = {
            "ours": lambda factors=factors, rule=rule: integrate(factors, len(factors), rule).log,
            "loop": lambda loop=loop, rule=rule: loop(rule),
        }
        assert abs(calls["ours"]() / calls["loop"]() - 1) < 1e-12
        seconds = in_turn(calls, rounds=7)
        results.append(
            report(f"20,000 {label} / a plain loop", seconds["ours"] / seconds["loop"], most=1.1)
        )
    return results


def many_betas() -> list[bool]:
    betas = np.linspace(0.1, 10, 1000)
    calls = {
        "ours": lambda: rotor.mean_cos(64, betas, 64),
        "batch": lambda: typed_out(64, 64, betas[:, None]),
    }
    assert np.abs(calls["ours"]() - calls["batch"]()).max() < 1e-13
    seconds = in_turn(calls)
    return [
        report(
            "1,000 values of beta / one batched FFT", seconds["ours"] / seconds["batch"], most=1.5
        )
    ]


def arrays_against_loops() -> list[bool]:
    """One call with an array, against a loop of calls with its entries."""
    betas = np.logspace(-2, 8, 50)
    calls = {
        "array": lambda: rotor.mean_cos(16, betas),
        "loop": lambda: [rotor.mean_cos(16, beta) for beta in betas],
    }
    seconds = in_turn(calls, rounds=5)
    ratio = seconds["array"] / seconds["loop"]
    results = [report("50 values of beta over ten decades / a loop", ratio, most=1.1)]

    f, rule = Difference(weight), rules.rectangle(32)
    calls = {
        "many": lambda: correlation(cos, cos, np.arange(10_000), f, 10**5, rule),
        "one": lambda: correlation(cos, cos, 100, f, 10**5, rule),
    }
    seconds = in_turn(calls, rounds=5)
    ratio = seconds["many"] / (10_000 * seconds["one"])
    label = f"correlation at 10,000 times ({1e3 * seconds['many']:.0f} ms) / as many single calls"
    return [*results, report(label, ratio, most=0.1)]


def open_chains() -> list[bool]:
    """A list with two runs, against Python's own single pass over that list."""

    def w(u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return weight(v - u)

    rule = rules.rectangle(32)
    results = []
    for L in (10**5, 10**7):
        chain = [w] * (L - 1) + [lambda u, v: 1]
        calls = {
            "ours": lambda chain=chain: integrate(chain, len(chain), rule),
            "pass": lambda chain=chain: sum(f is w for f in chain),
        }
        seconds = in_turn(calls, rounds=3)
        label = f"open chain, L = {L:.0e} ({1e3 * seconds['ours']:.0f} ms) / one pass over its list"
        results.append(report(label, seconds["ours"] / seconds["pass"], most=2))
    tracemalloc.start()
    integrate(chain[-(10**6) :], 10**6, rule)
    beyond = tracemalloc.get_traced_memory()[1] / 1e6 - 8  # the slice itself takes 8 MB
    print(f"  peak memory at L = 1e6, beyond the list: {beyond:.2f} MB")
    tracemalloc.stop()
    return results


def paths() -> None:
    """Metropolis gives an independent path every 2 tau sweeps, tau being that of the charge."""
    L, chains, sweeps = 1000, 8, 16_000
    for beta in (1.0, BETA):
        f = Difference(lambda x, beta=beta: np.exp(beta * cos(x)))
        draw = {"": lambda f=f: sample(f, L, rules.rectangle(32), size=1000, seed=0)}
        ours = in_turn(draw, rounds=3)[""] / 1000
        start = time.perf_counter()
        run = monte_carlo.metropolis(L, beta, sweeps, chains)
        sweep = (time.perf_counter() - start) / (chains * sweeps)
        tau = monte_carlo.estimate(run.charge).tau
        theirs = 2 * tau * sweep
        print(
            f"An independent path of {L} sites at beta = {beta:g}: sample {1e3 * ours:.2f} ms, "
            f"Metropolis {1e3 * theirs:.2f} ms (tau = {tau:.1f}), ratio {theirs / ours:.1f}"
        )


def main() -> bool:
    limits.LONG = float("inf")  # no progress bars in the table
    results = [*different_factors(), *many_betas(), *arrays_against_loops(), *open_chains()]
    paths()
    return all(results)


if __name__ == "__main__":
    sys.exit(not main())
