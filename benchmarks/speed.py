"""The rotor through the general A7 path, beside Table 1 typed out in NumPy."""

import sys

import numpy as np
from timing import in_turn, verdict

from recint_teach import Difference, expectation, rules
from recint_teach.models import rotor

BETA = 4.0


def cos(x: np.ndarray) -> np.ndarray:
    return np.cos(2 * np.pi * x)


def weight(x: np.ndarray) -> np.ndarray:
    return np.exp(BETA * np.cos(2 * np.pi * x))


def typed_out(L: int, n: int) -> float:
    """Row A7 as it stands, with the one rescaling that L = 1000 needs."""
    c = cos(np.arange(n) / n)
    f = np.exp(BETA * c)
    first, rest = np.fft.fft(c * f / n), np.fft.fft(f / n)
    first, rest = first / rest[0], rest / rest[0]
    return float((np.sum(first * rest ** (L - 1)) / np.sum(rest**L)).real)


def general(L: int, n: int) -> float:
    """What a user writes for factors of their own. The time includes making the rule."""
    return expectation(Difference(cos), Difference(weight), L, rules.rectangle(n))


def main() -> bool:
    big = 2**20
    for L, n in ((1000, big), (64, 32)):
        assert abs(general(L, n) - typed_out(L, n)) < 1e-13
    values = weight(np.arange(big) / big)
    large = in_turn(
        {
            "typed": lambda: typed_out(1000, big),
            "general": lambda: general(1000, big),
            "rotor": lambda: rotor.mean_cos(1000, BETA, big),
            "rfft": lambda: np.fft.rfft(values),
            "L=10": lambda: general(10, big),
            "L=1e9": lambda: general(10**9, big),
        }
    )
    small = in_turn(
        {
            "typed": lambda: typed_out(64, 32),
            "general": lambda: general(64, 32),
            "rotor": lambda: rotor.mean_cos(64, BETA, 32),
            "L=10": lambda: general(10, 32),
            "L=1e9": lambda: general(10**9, 32),
        },
        rounds=25,
    )
    rows = [
        ("n = 2^20: typed out / expectation", large["typed"] / large["general"], 4, None),
        ("n = 2^20: typed out / rotor.mean_cos", large["typed"] / large["rotor"], 4, None),
        ("n = 2^20: L = 1e9 / L = 10", large["L=1e9"] / large["L=10"], None, 1.5),
        ("n = 32: L = 1e9 / L = 10", small["L=1e9"] / small["L=10"], None, 1.5),
        ("n = 32: expectation / typed out", small["general"] / small["typed"], None, 5),
        ("n = 32: rotor.mean_cos / typed out", small["rotor"] / small["typed"], None, 5),
    ]
    results = []
    for label, ratio, least, most in rows:
        results.append(ratio >= least if least else ratio <= (most or 0))
        target = f"at least {least}" if least else f"at most {most}"
        print(f"{label:40} {ratio:5.2f}   {target}: {verdict(results[-1])}")
    print(f"{'n = 2^20: expectation / one real FFT':40} {large['general'] / large['rfft']:5.2f}")
    print(
        f"expectation took {1e3 * large['general']:.0f} ms at n = 2^20, "
        f"and {1e6 * small['general']:.0f} microseconds at n = 32"
    )
    return all(results)


if __name__ == "__main__":
    sys.exit(not main())
