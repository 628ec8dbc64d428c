import pytest

from tests.catalogue import KINDS
from tests.homework.classroom import set_sheet


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    yield set_sheet(tmp_path_factory.mktemp("instructor"), "--title", "Week one")
    del KINDS["product"], KINDS["wait"]
