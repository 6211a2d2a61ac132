"""The checker, tried on small exercises of its own."""

import functools
import itertools
import math
import sys
import threading
import tracemalloc
import warnings

import numpy as np
import pytest

from recint_teach import Difference, integrate, limits, rules
from recint_teach.exercises import Exercise, Mistake, budgets, check, checker
from recint_teach.exercises.budgets import Budget, ordinary_budget
from recint_teach.exercises.checker import assess
from recint_teach.exercises.runner import run
from recint_teach.exercises.spec import Speed, named

SKEW = named("t -> 1 + sin(2 pi t) / 2", lambda t: 1 + np.sin(2 * np.pi * t) / 2)


def matrix(kappa, n):
    t = np.arange(n) / n
    return kappa(t[None, :] - t[:, None]) / n


def by_fft(kappa, L, n):
    return np.sum(np.fft.fft(kappa(np.arange(n) / n) / n) ** L)


def by_power(kappa, L, n):
    return np.trace(np.linalg.matrix_power(matrix(kappa, n), L))


def by_loop(kappa, L, n):
    M, product = matrix(kappa, n), np.eye(n)
    for _ in range(L):
        product = product @ M
    return np.trace(product)


def by_long_list(kappa, L, n):
    """The list grows with L, while the lines that run and the time stay small."""
    factors = [matrix(kappa, n)] * L
    return np.trace(np.linalg.matrix_power(factors[0], len(factors)))


def by_reduce(kappa, L, n):
    return np.trace(functools.reduce(np.matmul, itertools.repeat(matrix(kappa, n), L)))


def by_every_point(kappa, L, n):
    M = matrix(kappa, n)
    points = itertools.product(range(n), repeat=L)
    return sum(math.prod(M[k[i - 1], k[i]] for i in range(L)) for k in points)


def by_grid(kappa, L, n):
    x = np.array(np.meshgrid(*[np.arange(n) / n] * L))
    return np.mean(np.prod(kappa(np.roll(x, -1, axis=0) - x), axis=0))


def ring(speed_cases=None):
    return Exercise(
        cases=[{"kappa": SKEW, "L": 2, "n": 3}, {"kappa": SKEW, "L": 4, "n": 5}],
        # The Fourier coefficients of SKEW are 1 and +-i/4.
        expected=lambda kappa, L, n: 1 + 2 * (0.25j**L).real,
        rtol=1e-6,
        mistakes=[
            Mistake("No weight.", lambda kappa, L, n: n**L * by_fft(kappa, L, n)),
            Mistake("One factor short.", lambda kappa, L, n: by_fft(kappa, L - 1, n)),
        ],
        speed=speed_cases and Speed("Be quick.", by_every_point, speed_cases),
    )


LONG = ring([{"kappa": SKEW, "L": L, "n": 3} for L in range(6, 26, 2)])
WIDE = ring([{"kappa": SKEW, "L": 4, "n": n} for n in (256, 512, 1024, 2048)])
VERY_LONG = ring([{"kappa": SKEW, "L": 10**k, "n": 4} for k in range(2, 10)])


@pytest.mark.parametrize("answer", [by_fft, by_power, by_loop, by_every_point, by_grid])
def test_any_right_route_is_right(answer):
    assert assess(ring(), answer) == "right, on all 2 inputs."


def test_a_wrong_value_shows_the_input_what_it_got_and_what_was_expected():
    assert assess(ring(), lambda kappa, L, n: 0.875) == (
        "not right yet.\n"
        "  input:    kappa = t -> 1 + sin(2 pi t) / 2, L = 4, n = 5\n"
        "  got:      0.875\n"
        "  expected: 1.00781"
    )


def test_a_near_miss_is_shown_with_enough_digits_to_see_it():
    exercise = Exercise([{"x": 1.0}], lambda x: x)
    assert "got:      1.00000001\n" in assess(exercise, lambda x: x + 1e-8)


def test_a_usual_mistake_is_named_however_it_is_written():
    assert "No weight." in assess(ring(), lambda k, L, n: n**L * by_loop(k, L, n))
    assert "One factor short." in assess(ring(), lambda k, L, n: by_power(k, L - 1, n))


def test_a_mistake_is_not_named_for_one_chance_agreement():
    # The value 1 is that of "one factor short" on both cases; here only the first agrees.
    assert "One factor short." not in assess(ring(), lambda kappa, L, n: 1 if L == 2 else 7)


def test_overflow_can_be_a_named_mistake():
    exercise = Exercise(
        cases=[{"x": 1.0}, {"x": 1e3}],
        expected=lambda x: x,
        mistakes=[Mistake("Overflow.", lambda x: np.log(np.exp(x)))],
    )
    assert "Overflow." in assess(exercise, lambda x: x * np.exp(x) / np.exp(x))


def stub(kappa, L, n):
    """Return the trace."""
    raise NotImplementedError


def dots(kappa, L, n):
    """Return the trace."""
    ...


def passes(kappa, L, n):
    pass


@pytest.mark.parametrize("answer", [stub, dots, passes, lambda kappa, L, n: ...])
def test_a_stub_is_not_attempted(answer):
    assert assess(ring(), answer) == "not attempted yet."


@pytest.mark.parametrize("answer", [lambda kappa, L, n: 0, lambda kappa, L, n: False])
def test_a_constant_answer_is_an_attempt(answer):
    assert assess(ring(), answer).startswith("not right yet.")


def forgets(kappa, L, n):
    by_fft(kappa, L, n)


def prints(kappa, L, n):
    print(by_fft(kappa, L, n))


def raises(kappa, L, n):
    return [1, 2][n]


def recurses(kappa, L, n):
    return recurses(kappa, L, n)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (forgets, "returned None. Is a return missing?"),
        (prints, "Use return, not print."),
        (raises, "IndexError: list index out of range\n  in line:  return [1, 2][n]"),
        (recurses, "RecursionError"),
        (lambda kappa, L, n: sys.exit(), "SystemExit"),
        (lambda kappa, L, n: np.empty(2**55), "more memory than there is"),
        (lambda kappa, L: 1, "must take the arguments (kappa, L, n)"),
        (lambda kappa, L, n: np.eye(n), "shape (3, 3), and should return a single number"),
        (lambda kappa, L, n: np.array([0.875]), "shape (1,), and should return a single number"),
        (lambda kappa, L, n: "0.875", "type str"),
        (lambda kappa, L, n: [[1], [2, 3]], "type list"),
        (lambda kappa, L, n: (x for x in [1]), "type generator"),
        (lambda kappa, L, n: kappa, "type function"),
        (lambda kappa, L, n: np.log(-1), "got:      nan"),
        (lambda kappa, L, n: 10**5000, "more than 60 digits"),
        (0.875, "Give check the function itself"),
    ],
)
def test_a_broken_answer_is_explained_and_raises_nothing(answer, words, capsys):
    verdict = assess(ring(), answer)
    assert verdict.startswith("not right yet.")
    assert words in verdict
    assert "0x" not in verdict
    assert capsys.readouterr() == ("", "")


def test_a_transposed_matrix_is_named():
    exercise = Exercise([{"kappa": SKEW, "n": 3}], matrix)
    assert "transpose" in assess(exercise, lambda kappa, n: matrix(kappa, n).T)


def test_a_large_array_is_shortened_and_its_worst_entry_named():
    exercise = Exercise([{"n": 100}], lambda n: np.ones(n))
    verdict = assess(exercise, lambda n: 1 + (np.arange(n) == 50))
    assert "entry [50] is 2, and should be 1" in verdict
    assert len(verdict) < 300


def test_each_value_of_a_tuple_has_its_own_scale_and_shape():
    exercise = Exercise([{"n": 2}], lambda n: (1e20, np.ones(n)))
    assert assess(exercise, lambda n: [1e20, [1, 1]]) == "right."
    assert assess(exercise, lambda n: (1e20, [1, 2])).startswith("not right")
    assert "Value 2 of your result is a single number" in assess(exercise, lambda n: (1e20, 1))
    assert "should return a tuple of length 2" in assess(exercise, lambda n: 1e20)


def test_large_integers_must_be_equal():
    exercise = Exercise([{"L": 40}], lambda L: 32**L)
    assert assess(exercise, lambda L: 2 ** (5 * L)) == "right."
    assert assess(exercise, lambda L: 32**L + 1).startswith("not right")


def test_a_judge_accepts_any_right_value_and_survives_junk():
    exercise = Exercise(
        cases=[{"n": 12}, {"n": 15}],
        judge=lambda got, n: None if math.gcd(got, n) == 1 else "It shares a factor with n.",
    )
    assert assess(exercise, lambda n: n - 1).startswith("right")
    assert assess(exercise, lambda n: 7).startswith("right")
    assert "shares a factor with n.\n  input:    n = 15" in assess(exercise, lambda n: 5)
    assert "not the kind of value" in assess(exercise, lambda n: "seven")


def test_an_answer_that_changes_its_arguments_does_not_change_the_cases():
    shared = np.array([1.0, 2.0])
    exercise = Exercise([{"x": shared}, {"x": shared}], lambda x: 2 * x)

    def in_place(x):
        x *= 2
        return x

    assert assess(exercise, in_place).startswith("right")
    assert shared.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("exercise", "answer", "limit"),
    [
        (LONG, by_every_point, "lines"),
        (LONG, by_grid, "memory"),
        (WIDE, by_power, "memory"),
        (VERY_LONG, by_loop, "lines"),
        (VERY_LONG, by_long_list, "4 MB of memory"),
        (VERY_LONG, by_reduce, "1 s"),
    ],
)
def test_a_right_but_costly_answer_is_stopped_and_told_so(exercise, answer, limit):
    verdict = assess(exercise, answer)
    assert "Be quick." in verdict
    assert limit in verdict.splitlines()[-1]


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [(LONG, by_loop), (LONG, by_power), (WIDE, by_fft), (VERY_LONG, by_power)],
)
def test_a_cheap_answer_keeps_to_the_budget(exercise, answer):
    assert assess(exercise, answer).startswith("right")


def test_a_slow_answer_with_a_usual_mistake_hears_of_the_mistake():
    assert "No weight." in assess(LONG, lambda k, L, n: n**L * by_every_point(k, L, n))


@pytest.mark.parametrize(
    "body",
    [
        "while True: pass",
        "while True: print(n)",
        "x = []\n while True: x.append(np.ones(10**5))",
        "while True:\n  try: n += 1\n  except: pass",
    ],
)
def test_an_infinite_loop_is_stopped(body, monkeypatch):
    monkeypatch.setattr(budgets, "STEPS", 50_000)
    monkeypatch.setattr(budgets, "SECONDS", 0.5)
    namespace = {"np": np}
    exec(f"def answer(kappa, L, n):\n {body}", namespace)
    assert "a loop that never ends" in assess(ring(), namespace["answer"])


def test_an_answer_stopped_only_at_a_large_input_hears_that_the_others_were_right():
    exercise = Exercise([{"L": 2}, {"L": 10**4}], lambda L: L * L / 2)
    verdict = assess(exercise, lambda L: np.zeros(L * L // 3).sum() + L * L / 2)
    assert "right so far, but this input costs too much" in verdict


def test_a_costly_import_is_free_but_the_work_after_it_is_not(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    for name in "heavy_one", "heavy_two":
        (tmp_path / f"{name}.py").write_text("import time; TABLE = bytes(10**7); time.sleep(0.2)")
    budget = Budget(steps=1000, megabytes=1, seconds=5)
    assert run(lambda: len(__import__("heavy_one").TABLE), {}, budget).value == 10**7
    assert "memory" in run(lambda: __import__("heavy_two").TABLE + b"x", {}, budget).exceeded


def test_checking_leaves_no_tracing_behind():
    before = sys.gettrace(), tracemalloc.is_tracing()
    assess(LONG, by_every_point)
    assert (sys.gettrace(), tracemalloc.is_tracing()) == before


@pytest.fixture
def two_exercises(monkeypatch):
    monkeypatch.setattr(checker, "catalogue", lambda lesson="": {"98.1": ring(), "99.1": ring()})


def test_check_prints_the_verdict_and_returns_nothing(two_exercises, capsys):
    assert check("99.1", by_fft) is None
    assert capsys.readouterr().out == "Exercise 99.1: right, on all 2 inputs.\n"


def test_an_unknown_id_lists_the_known_ones(two_exercises):
    with pytest.raises(ValueError, match=r"one of 98\.1, 99\.1; got '9\.1'"):
        check("9.1", by_fft)
    with pytest.raises(TypeError, match="in quotes, got 3.1"):
        check(3.1, by_fft)


def test_strict_raises_unless_the_answer_is_right(two_exercises, capsys):
    check("99.1", by_fft, strict=True)
    assert capsys.readouterr().out == "Exercise 99.1: right, on all 2 inputs.\n"
    for answer, words in [(stub, "not attempted yet"), (raises, "not right yet")]:
        with pytest.raises(AssertionError, match=f"Exercise 99.1: {words}"):
            check("99.1", answer, strict=True)


def test_an_exercise_on_paper_says_so(capsys):
    check("01.2", 0.5)
    assert "Exercise 01.2: this one is on paper" in capsys.readouterr().out
    with pytest.raises(AssertionError, match="on paper"):
        check("01.2", 0.5, strict=True)
    with pytest.raises(ValueError, match="must be one of"):
        check("01.99", by_fft)


def test_a_raise_left_above_the_answer_is_named():
    def answer(kappa, L, n):
        raise NotImplementedError  # Replace this line with your code.
        return by_fft(kappa, L, n)

    verdict = assess(ring(), answer)
    assert verdict.startswith("not right yet.")
    assert "Delete it.\n  in line:  raise NotImplementedError  # Replace" in verdict


def constant_ring(c):
    return integrate(lambda u, v: c + 0 * u * v, 1000, rules.rectangle(2))


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda L: np.float64(9) ** L / np.float64(9) ** L, "like overflow"),
        (lambda L: np.trace(np.linalg.matrix_power(np.ones((3, 3)), L)), "like overflow"),
        (lambda L: 9.0**L, "like overflow"),
        (lambda L: np.log(constant_ring(9).value), "like overflow"),
        (lambda L: np.float64(0.1) ** L / np.float64(0.1) ** L, "like underflow"),
        (lambda L: np.float64(0.1) ** L, "like underflow"),
        (lambda L: np.log(constant_ring(0.1).value), "like underflow"),
        (lambda L: np.ones(1)[0] / 0, "a division by 0"),
        (lambda L: np.sqrt(-L), "root of a negative number"),
    ],
)
def test_a_value_out_of_range_is_told_its_cause(answer, words):
    assert words in assess(Exercise([{"L": 1000}], lambda L: 1.0), answer)


def test_a_harmless_underflow_is_not_blamed():
    assert "flow" not in assess(Exercise([{"L": 1000}], lambda L: 1.0), lambda L: 2 + np.exp(-L))


def test_an_answer_that_only_calls_the_package_is_right_and_hears_of_it():
    def by_package(kappa, L, n):
        return float(integrate(Difference(kappa), L, rules.rectangle(n)).value.real)

    def with_some_help(kappa, L, n):
        return np.sum(np.fft.fft(kappa(rules.rectangle(n).points) / n) ** L)

    assert assess(ring(), by_package) == f"right, on all 2 inputs.\n  {checker.ONLY_CALLS_PACKAGE}"
    assert assess(ring(), with_some_help) == "right, on all 2 inputs."
    meant = Exercise(ring().cases, ring().expected, uses_package=True)
    assert assess(meant, by_package) == "right, on all 2 inputs."


def test_an_answer_that_only_calls_the_package_fails_a_strict_check_unless_that_is_the_task():
    def by_package(kappa, L, n):
        return integrate(Difference(kappa), L, rules.rectangle(n)).value

    with pytest.raises(AssertionError, match="not right yet.*call to the package"):
        check(ring(), by_package, strict=True)
    check(Exercise(ring().cases, ring().expected, uses_package=True), by_package, strict=True)


def test_the_time_limit_of_the_large_cases_can_be_changed(monkeypatch):
    monkeypatch.setattr(budgets, "SPEED_SECONDS", 0.05)
    assert assess(VERY_LONG, by_reduce).endswith("ran for more than 0.05 s")


def test_rounding_error_in_an_expected_value_is_shown_as_zero():
    zero = Exercise([{"x": np.pi}], np.sin, atol=1e-14)
    assert assess(zero, lambda x: 1.0).endswith("expected: 0")
    small = Exercise([{"x": 1e-3}], lambda x: x, atol=0.1)
    assert assess(small, lambda x: 1.0).endswith("expected: 0.001")


def test_the_verdicts_are_the_same_where_no_thread_can_start(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert assess(ring(), by_fft) == "right, on all 2 inputs."
    assert "No weight." in assess(ring(), lambda k, L, n: n**L * by_loop(k, L, n))
    assert "Be quick." in assess(LONG, by_every_point)


def test_an_answer_starts_no_progress_bar(capsys):
    def answer(kappa, L, n):
        for _ in limits.progress(range(3), 3, "Working", limits.LONG):
            pass

    assert "Is a return missing?" in assess(ring(), answer)
    assert capsys.readouterr() == ("", "")
    answer(SKEW, 2, 3)
    assert "Working" in "".join(capsys.readouterr())


def test_only_what_the_answer_writes_to_standard_error_is_silenced(capsys):
    def answer():
        print("from the answer", file=sys.stderr)
        other = threading.Thread(target=sys.stderr.write, args=["from another thread"])
        other.start()
        other.join()

    assert not run(answer, {}, ordinary_budget()).printed
    assert capsys.readouterr() == ("", "from another thread")


def test_a_warning_that_a_check_silenced_is_shown_when_the_student_calls_the_function():
    def answer():
        warnings.warn("from the answer", stacklevel=1)

    with warnings.catch_warnings(record=True, action="default") as caught:
        run(answer, {}, ordinary_budget())
        assert not caught
        answer()
    assert len(caught) == 1


def test_only_the_answers_own_warnings_are_silenced():
    def answer():
        warnings.warn("from the answer", stacklevel=1)
        other = threading.Thread(target=warnings.warn, args=["from another thread"])
        other.start()
        other.join()

    with warnings.catch_warnings(record=True, action="always") as caught:
        run(answer, {}, ordinary_budget())
        warnings.warn("afterwards", stacklevel=1)
    assert [str(warning.message) for warning in caught] == ["from another thread", "afterwards"]


def test_warnings_survive_a_catch_that_begins_during_a_check_and_ends_after_it():
    with warnings.catch_warnings(record=True, action="always") as caught:
        overlapping = warnings.catch_warnings()
        run(lambda: overlapping.__enter__(), {}, ordinary_budget())
        overlapping.__exit__(None, None, None)
        warnings.warn("afterwards", stacklevel=1)
    assert len(caught) == 1
