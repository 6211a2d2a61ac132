"""`python -m recint_teach` is the `recint-teach` command, for when that is not on the PATH."""

import sys

from recint_teach.cli.command import main

if __name__ == "__main__":
    sys.exit(main())
