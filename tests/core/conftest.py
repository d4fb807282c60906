import numpy as np
import pytest


@pytest.fixture(autouse=True)
def _numpy_errors_raise():
    # Underflow is how the square of a tiny angle rightly becomes zero.
    with np.errstate(all="raise", under="ignore"):
        yield
