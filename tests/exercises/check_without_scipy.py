"""Check answers in an interpreter that has neither SciPy nor Matplotlib, as in a browser.

Reads a JSON list of {id, name, code}, and writes a JSON object with two verdicts for each id: that
on the function `name` which `code` defines, and that on an answer which is wrong.
"""

import contextlib
import json
import sys


def main():
    sys.modules["scipy"] = None  # Importing it, or any part of it, then raises an error.
    sys.modules["matplotlib"] = None
    from recint_teach.exercises.checker import assess, catalogue

    exercises = catalogue()
    verdicts = {}
    for answer in json.load(sys.stdin):
        exercise = exercises[answer["id"]]
        namespace = {"__name__": "__main__"}
        try:
            with contextlib.redirect_stdout(sys.stderr):
                exec(answer["code"], namespace)
            right = assess(exercise, namespace[answer["name"]])
            wrong = assess(exercise, lambda *_: 123.456)
        except ModuleNotFoundError as error:
            right = wrong = f"ModuleNotFoundError: {error}"
        verdicts[answer["id"]] = [right, wrong]
    json.dump(verdicts, sys.stdout)


if __name__ == "__main__":
    main()
