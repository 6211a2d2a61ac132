"""The array type and the constants of floating-point arithmetic."""

import sys
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]

EPS = sys.float_info.epsilon
TINY = sys.float_info.min  # Below this a float loses digits.
SUBNORMAL = 5e-324  # The smallest positive float.
NEGLIGIBLE = 1e-150  # The product of two numbers above this does not underflow.

# Long arrays are processed in blocks of this many values, whose temporaries stay in the cache.
BLOCK_SIZE = 2**15
