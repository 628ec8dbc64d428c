import pytest

from simcourse.checking.kinds import kinds
from tests.homework.classroom import set_sheet


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    yield set_sheet(tmp_path_factory.mktemp("instructor"), "--title", "Week one")
    del kinds()["product"], kinds()["wait"]
