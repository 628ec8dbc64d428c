"""A student's own table, as people save it: the same array, or a message with the line."""

import csv
import io
import itertools
import tracemalloc
import zipfile

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from helpers.datasets import load, read
from simcourse.inputs.tables import MAX_BYTES
from tests.course_files import ROOT

CLEAN = "name,height,weight\nAnn,170.5,65\nBo,182,80.25\nZoë,165,58\nDi,158.5,51\n"
X = [[170.5, 65], [182, 80.25], [165, 58], [158.5, 51]]
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def table(tmp_path):
    def save_and_read(content, columns=("height", "weight")):
        path = tmp_path / "mine.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read(path, columns)

    return save_and_read


def test_every_way_of_saving_gives_the_same_array(table, capsys):
    rows = [line.split(",") for line in CLEAN.splitlines()]
    for separator, mark, quoting, end, encoding in itertools.product(
        ",;\t",
        ".,",
        [csv.QUOTE_MINIMAL, csv.QUOTE_ALL],
        ["\n", "\r\n", "\r"],
        ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"],
    ):
        writer = csv.writer(
            text := io.StringIO(), delimiter=separator, quoting=quoting, lineterminator=end
        )
        writer.writerows([cell.replace(".", mark) for cell in row] for row in rows)
        assert table(text.getvalue().encode(encoding)).tolist() == X
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", ",\n").replace(",\n", "\n", 1),
        CLEAN.replace("\n", ",,\n", 1),
        CLEAN.replace("\n", "\n\n,,\n"),
        CLEAN.replace(",", " , "),
        CLEAN.rstrip(),
        CLEAN.replace("height", ' "height" ').replace("51", '"51" '),
        b"\xef\xbb\xbf" + CLEAN.encode("cp1252"),
        CLEAN.replace("name", '""'),
        CLEAN.replace("Bo", '"Bo, ""Jr."""'),
        CLEAN.replace("Bo", "Average").replace("Di", "Max"),
        CLEAN.replace("height", " HEIGHT "),
        CLEAN.replace("170.5", "+1.705E2"),
        "sep=;\n" + SEMICOLONS,
        'Height, weight\n"Class of 2024\n\n' + SEMICOLONS,
        "height,,\n" + CLEAN,
        "# " + "".join(line.partition(",")[2] for line in CLEAN.splitlines(True)),
    ],
)
def test_what_is_only_layout_changes_nothing(table, capsys, text):
    assert table(text).tolist() == X
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Größe", "cp1252"), ("výška ř", "cp1250"), ("рост", "cp1251"), ("身長", "cp932")],
)
def test_a_name_is_found_in_its_code_page(table, name, encoding):
    text = CLEAN.replace("height", name).replace("ë", "e")
    assert table(text.encode(encoding), [name, "weight"]).tolist() == X


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1,5", "1,234"], [1.5, 1.234]),
        (["1.234", "2.345"], [1.234, 2.345]),
        (["0,125", "−2,250"], [0.125, -2.25]),
        (["1.234,5", "1\u202f234,5", "1.234.567"], [1234.5, 1234.5, 1234567]),
        (["1,234.5", "1'234.5", ".5", "5."], [1234.5, 1234.5, 0.5, 5]),
    ],
)
def test_numbers_that_can_be_read_in_one_way(table, cells, numbers):
    assert table("\n".join(["x", *cells]), "x").tolist() == numbers


def test_one_column(table, capsys):
    assert table(CLEAN, "weight").shape == (4,)
    assert table(CLEAN, ["weight"]).shape == (4, 1)
    for text in "x,\n1.5,\n2,\n", "x\n1.5,\n2,\n", "x\n1,5;\n2;\n", "x\n1.5\n2\n\n":
        assert table(text, "x").tolist() == [1.5, 2]
    assert capsys.readouterr().out == ""
    assert table("x\n1.5\n\n2\n", "x").tolist() == [1.5, 2]
    assert "line 3" in capsys.readouterr().out
    assert table("x,X,2020\n1,2,3\n", ["X", "x", 2020]).tolist() == [[2, 1, 3]]


@pytest.mark.parametrize("gap", ["", " ", "NA", "#N/A", "n/a", "NaN", "NULL", ".", "-", '""'])
def test_rows_with_gaps_are_named_by_the_files_own_lines(table, capsys, gap):
    text = "Title\n\n" + CLEAN.replace("Ann", '"Ann\nLee"').replace("182", gap) + "Ed,160\n"
    assert table(text).tolist() == [X[0], *X[2:]]
    first, second = capsys.readouterr().out.splitlines()
    assert first == "Left out 2 of 5 rows, for gaps: lines 6, 9."
    assert second.endswith("closing quote: line 4.")


def test_what_else_is_left_out_or_uneven_is_said(table, capsys):
    assert table("height,weight\n150,50\n\n" + CLEAN).tolist() == X
    assert capsys.readouterr().out == "Left out, as above the header: line 2.\n"
    assert table(CLEAN + CLEAN).tolist() == X + X
    assert capsys.readouterr().out == "Left out, as the header again: line 6.\n"
    assert table(CLEAN.replace("weight", "weight,note").replace(",58", ",58,ill")).tolist() == X
    assert "fewer cells than the header: lines 2, 3, 5." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN.replace("65\n", "65 kg\n"), "Line 2 has '65 kg' for 'weight'"),
        *((CLEAN.replace("182", c), "Line 3 .* not a finite") for c in ["inf", "1e999", "1_0"]),
        (CLEAN.replace("\n", "\n,cm,kg\n", 1), "Line 2 has 'cm'.*units"),
        (CLEAN.replace("182", '"1,234"'), "Line 3 has '1,234'.*decimals or thousands"),
        (SEMICOLONS.replace("182", "1.234"), "Line 3 has '1.234'"),
        ("height;weight\n1,234;5\n", "Line 2 has '1,234'"),
        (CLEAN.replace("182", "1,234"), "Line 3 has more cells"),
        (CLEAN.replace(".", ","), "Line 2 has more cells"),
        (CLEAN.replace("name,", ""), "Line 2 has more cells.*row names"),
        ("height,weight,note\n1,2,\n1,5,2,\n3,4,\n", "Line 3 has 4 cells"),
        ("id,height,weight,age\n1,170,65,20\n2,80,21\n", "Line 3 has 3 cells"),
        (CLEAN.replace("Bo", '"Bo'), "Line 3 has a quote"),
        (CLEAN + "Total:,1,2\n", "Line 6 holds 'Total'"),
        (CLEAN.replace("Bo", "Subtotal"), "Line 3 holds 'Subtotal'"),
        (CLEAN + "Mean (n=4),169,64\n", "Line 6 holds 'Mean'"),
        (CLEAN + "\n,676,254.25\n", "Line 7 holds the totals"),
        (CLEAN + "Razem,676,254.3\n", "Line 6 holds the totals"),
        (CLEAN.replace("\n", "\nAll,676,254.25\n", 1), "Line 2 holds the totals"),
        (CLEAN + ",169,63.56\n", "Line 6 holds the means"),
        ("height,weight\n1,9\n50,4\n9,60\n20,24.3\n", "Line 5 holds the means"),
        (CLEAN + ",169,64\n", "Line 6 holds the means"),
        (CLEAN.replace("weight", "mass"), "no column 'weight'.* 'name', 'height', 'mass'"),
        ("Survey\na;b\n1;2\n", "no column 'height'. Line 2 has 'a', 'b'"),
        ("1,2\n3,4\n", "no column 'height'"),
        (CLEAN.replace("name", "weight"), "2 columns called 'weight'"),
        ("height,weight\n1,\n,2\n", "No row below line 1"),
        (" \n", "is empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "workbook"),
        (bytes(range(256)), "not a text file"),
        (CLEAN.replace("182", "18\x002"), "Line 3"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_what_is_doubtful_is_refused_with_its_line(table, text, words):
    with pytest.raises(ValueError, match=words):
        table(text)


def test_ordinary_rows_are_seldom_taken_for_totals_or_means(table):
    rng, refused = np.random.default_rng(1), 0
    for _ in range(150):
        x = rng.normal([170, 70], 10, (rng.integers(4, 40), 2)).round(rng.integers(2))
        try:
            assert_array_equal(table("height,weight\n" + "".join(f"{a},{b}\n" for a, b in x)), x)
        except ValueError:
            refused += 1
    assert refused <= 1
    assert table("goals\n1\n0\n1\n2\n", "goals").tolist() == [1, 0, 1, 2]


@pytest.mark.parametrize("name", ["longley", "penguins", "michelson", "old_faithful", "weldon"])
def test_the_courses_own_tables_read_as_they_load(name):
    for column, values in load(name).items():
        if column != "species":
            assert_array_equal(read(ROOT / f"helpers/datasets/{name}.csv", column), values)


def test_what_is_no_table_is_refused(tmp_path):
    with zipfile.ZipFile(book := tmp_path / "mine.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    with open(large := tmp_path / "large.csv", "wb") as file:
        file.truncate(MAX_BYTES + 1)
    for path, columns, error, words in [
        (book, "x", ValueError, "workbook.*Save the sheet as CSV"),
        (large, "x", ValueError, "limit of 50 MB"),
        (tmp_path, "x", ValueError, "is a folder"),
        (tmp_path / "none.csv", "x", FileNotFoundError, "no file .*none.csv"),
        (None, "x", TypeError, "path must be"),
        *((book, bad, TypeError, "columns must be") for bad in ([], {"x", "y"}, None, "")),
    ]:
        with pytest.raises(error, match=words):
            read(path, columns)


def test_memory_grows_in_proportion(table):
    peaks = []
    for copies in 200, 800:
        tracemalloc.start()
        assert len(table(CLEAN + CLEAN.partition("\n")[2] * copies)) == 4 * (copies + 1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 4.5 * peaks[0]
