"""An instructor's title and address, and where they reach."""

import shutil
import tomllib

import nbformat
import pytest
from bs4 import BeautifulSoup

from helpers.cli import main
from simcourse import notebook as nb
from simcourse import settings, versions
from simcourse.files import Refusal
from simcourse.stamping import COLAB, FINDER, stamp_from_its_folder
from tests.course_files import NOTEBOOKS, ROOT, SOLUTIONS, START, stem

OWN = "https://github.com/ann/stat-340"
LINK = "https://colab.research.google.com/github/ann/stat-340/blob"


def given(folder, address="", title="Stat 340"):
    (folder / "course.toml").write_text(f"title = '{title}'\naddress = '{address}'", "utf-8")
    return settings.of_course(folder)


@pytest.mark.parametrize(
    ("address", "for_pip", "branch"),
    [
        (OWN, f"{OWN}/archive/HEAD.zip", "HEAD"),
        (f"{OWN}/", f"{OWN}/archive/HEAD.zip", "HEAD"),
        (f"{OWN}.git", f"{OWN}/archive/HEAD.zip", "HEAD"),
        ("github.com/ann/stat-340", f"{OWN}/archive/HEAD.zip", "HEAD"),
        ("git@github.com:ann/stat-340.git", f"{OWN}/archive/HEAD.zip", "HEAD"),
        (f"{OWN}/tree/fall/2027", f"{OWN}/archive/fall/2027.zip", "fall/2027"),
        (f"git+{OWN}", None, "HEAD"),
        (f"git+{OWN}.git@v1.2#egg=course", None, "v1.2"),
        ("git+ssh://git@github.com/ann/stat-340.git", None, "HEAD"),
        (f"{OWN}/archive/refs/tags/v1.2.tar.gz", None, "v1.2"),
        (f"{OWN}/releases/download/v1/course-1.0-py3-none-any.whl", None, "HEAD"),
        ("git+https://gitlab.example/ann/stat-340", None, None),
        ("git+https://notgithub.com/ann/stat-340", None, None),
        ("/srv/share/our course", None, None),
        ("", None, None),
    ],
)
def test_an_address_gives_what_pip_takes_and_a_link_only_on_github(
    tmp_path, address, for_pip, branch
):
    course = given(tmp_path, address)
    assert course.address == (for_pip or address)
    assert course.colab_link("a b.ipynb") == (branch and f"{LINK}/{branch}/a%20b.ipynb")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("title = “Stat 340”", "line 1"),
        ('title = "A"\naddress = "C:\\users\\ann"', "line 2"),
        ('title = "A"\nadress = ""', "'adress'"),
        ("title = 340", "text in quotes"),
        ('address = ""', "needs a line title"),
        ('title = "A"\naddress = "Helpers>=0.2"', "stranger's"),
        ('title = "A"\naddress = "pip install a"', "address alone"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, text, cause):
    (tmp_path / "course.toml").write_text(text, "utf-8")
    with pytest.raises(Refusal, match=f"course.toml.*{cause}"):
        settings.of_course(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_file_may_be_saved_on_windows(tmp_path, encoding):
    (tmp_path / "course.toml").write_text('title = "Modèles"\n', encoding, newline="\r\n")
    if encoding == "utf-8-sig":
        assert settings.of_course(tmp_path).title == "Modèles"
    else:
        with pytest.raises(Refusal, match="not in UTF-8"):
            settings.of_course(tmp_path)


@pytest.mark.parametrize("path", NOTEBOOKS + SOLUTIONS, ids=stem)
def test_a_stored_notebook_agrees_with_the_settings(path):
    stamp_from_its_folder(stamped := nbformat.read(path, 4), path)
    assert stamped == nbformat.read(path, 4), "Run: python course.py refresh"


def test_stamping_again_renews_the_cells_and_leaves_no_old_ones(tmp_path):
    notebook, path = nbformat.read(START, 4), tmp_path / START.name
    own = [cell.id for cell in notebook.cells if cell.id not in (FINDER, COLAB)]
    for address, title, links in (OWN, "First", 1), (OWN, "Second", 1), ("/share", "Third", 0):
        course = given(tmp_path, address, title)
        stamp_from_its_folder(notebook, path)
        nbformat.validate(notebook)
        (finder,) = nb.tagged(notebook, FINDER)
        assert f'address="{course.address}"' in finder.source
        assert notebook.cells[notebook.cells.index(finder) + 1] is nb.setup_cell(notebook)
        assert nb.title(notebook) == notebook.metadata.simcourse.course == title
        assert len(nb.tagged(notebook, COLAB)) == links
        assert [cell.id for cell in notebook.cells if cell.id not in (FINDER, COLAB)] == own


def test_handouts_have_the_title_as_text_and_the_link_but_not_the_finder(tmp_path):
    title = "Is X<Y or Y>X? Bets of $5 & *$10*"
    given(tmp_path, OWN, title)
    shutil.copy(START, tmp_path)
    assert main(["export", str(tmp_path / "out"), "--source", str(tmp_path)]) == 0
    text = (tmp_path / "out/00_start_here.html").read_text("utf-8")
    page = BeautifulSoup(text, "html.parser")
    assert [page.title.text, page.header.text, page.h1.text.rstrip("¶")] == [title] * 3
    assert page.find("a", string="Open in Colab")["href"] == f"{LINK}/HEAD/notebooks/{START.name}"
    assert "find_course" not in text


@pytest.mark.parametrize("in_repository", [True, False])
def test_a_sheet_gets_a_link_to_itself_or_else_to_upload_it(tmp_path, monkeypatch, in_repository):
    monkeypatch.setattr("simcourse.homework.sheet_command.ROOT", tmp_path)
    if in_repository:
        (tmp_path / ".git").mkdir()
    given(tmp_path, OWN)
    assert main(["sheet", str(tmp_path / "week 1.ipynb"), "two_waits"]) == 0
    (cell,) = nb.tagged(nbformat.read(tmp_path / "week 1.ipynb", 4), COLAB)
    assert (f"({LINK}/HEAD/week%201.ipynb)" if in_repository else "upload") in cell.source


def test_a_library_below_its_declared_bound_is_named(monkeypatch):
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for library, (major, minor) in versions.OLDEST.items():
        assert f"{library.__name__}>={major}.{minor}" in declared["dependencies"]
        with monkeypatch.context() as patch:
            patch.setattr(library, "__version__", f"{major}.{minor}.0rc1")
            versions.require_libraries()
            patch.setattr(library, "__version__", "1.9.3")
            with pytest.raises(ImportError, match=f"needs {library.__name__} .* has 1.9.3"):
                versions.require_libraries()
