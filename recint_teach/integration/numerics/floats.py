"""The array type and the constants of floating-point arithmetic that the engine shares."""

import sys
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]

EPS = sys.float_info.epsilon
TINY = sys.float_info.min  # Below this a float loses digits.

# Long arrays are processed in blocks of this many values, whose temporaries stay in the cache.
BLOCK_SIZE = 2**15
