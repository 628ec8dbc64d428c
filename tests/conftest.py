import numpy as np
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_print_options():
    """A lecture's set-up changes how arrays print, which no later test or doctest may see."""
    with np.printoptions():
        yield
