"""A pytest plugin: the choice between the quick tests and all of them, and their order."""


def pytest_configure(config):
    # With pytest-xdist, keep a notebook's cells in one worker, and start the long files first.
    if getattr(config.option, "dist", "no") == "load":
        config.option.dist, config.option.loadscopereorder = "loadfile", False
        # A new worker would start on the very test that stopped the last.
        config.option.maxworkerrestart = config.option.maxworkerrestart or "0"


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="also run the tests that are marked slow")


def pytest_collection_modifyitems(config, items):
    """Set the slow tests aside, unless all are asked for, or a path or a marker is named."""
    if config.getoption("all") or config.option.markexpr or config.args_source.name == "ARGS":
        return
    config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
    items[:] = [item for item in items if not item.get_closest_marker("slow")]
