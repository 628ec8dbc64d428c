from hypothesis import settings

import helpers.exercises  # noqa: F401 (it tells the checker where the exercises are)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")
