"""Choose some of the lessons, as the option `--lessons 00-03,07` does.

A selection is a set of two-digit lesson numbers, or None for the whole course. `lessons.paths`
turns it into files.
"""

import re

from recint_teach.cli import lessons

EXAMPLE = "00-03,07"
NUMBER_OR_RANGE = re.compile(r"(?P<first>[0-9]{1,2})(\s*[-–]\s*(?P<last>[0-9]{1,2}))?")


def parse(text: str) -> frozenset[str]:
    """Return the lessons named in `text`, or raise a ValueError that says what is wrong with it.

    >>> sorted(parse("00-02,7"))
    ['00', '01', '02', '07']
    """
    available = lessons.numbers()
    selection: set[str] = set()
    for part in text.split(","):
        part = part.strip()
        found = NUMBER_OR_RANGE.fullmatch(part)
        if not found:
            raise ValueError(
                f"'{part}' is not the number of a lesson or a range of them; "
                f"write the selection as in {EXAMPLE}"
            )
        first = found["first"].zfill(2)
        last = (found["last"] or first).zfill(2)
        for number in first, last:
            if number not in available:
                raise ValueError(
                    f"there is no lesson {number}; "
                    f"the lessons are {available[0]} to {available[-1]}"
                )
        if last < first:
            raise ValueError(f"the range {part} runs backwards; write {last}-{first}")
        selection.update(number for number in available if first <= number <= last)
    return frozenset(selection)
