"""Settings for nbval."""

pytest_plugins = ["tests.selection"]


def pytest_collectstart(collector):
    # A figure's HTML holds its pixels, which differ between machines. Its text/plain, computed
    # from the same data, is still compared.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
