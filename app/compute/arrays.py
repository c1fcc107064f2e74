"""Names for the array types, and a base for records of arrays."""

from typing import Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


class PerProblem:
    """For a dataclass about many problems: the last axis of each of its arrays runs over them."""

    def take(self, problems: Ints) -> Self:
        """These problems. A field with a `take` of its own follows, and any other is shared."""

        def taken(field: object) -> object:
            if isinstance(field, np.ndarray):
                return field.take(problems, axis=-1)
            return field.take(problems) if hasattr(field, "take") else field

        return type(self)(*map(taken, vars(self).values()))
