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
    def save_and_read(content, columns=("height", "weight"), **options):
        path = tmp_path / "mine.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read(path, columns, **options)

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
        CLEAN.replace("170.5", "１７０．５"),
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


GERMAN = 'region,cases,rate\nNord,2.155,"19,47"\nOst,987,"8,25"\n'


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["52,000", "1,250,000", "38,500"], [52000, 1250000, 38500]),
        (["12,345", "-3,456", "1,234.5"], [12345, -3456, 1234.5]),
        (["52.000", "1.250.000", "7"], [52000, 1250000, 7]),
        (["52,000", "1,25"], [52, 1.25]),
        (["52.125", "0.125"], [52.125, 0.125]),
    ],
)
def test_a_columns_own_cells_settle_its_marks(table, capsys, separator, cells, numbers):
    for other in "1,3", "1.3", "1.234.567", "a":
        text = f"x{separator}y\n" + "".join(f'"{cell}"{separator}"{other}"\n' for cell in cells)
        assert table(text, "x").tolist() == numbers
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("text", "with_point", "with_comma"),
    [
        (GERMAN, 2.155, 2155),
        ("cases,rate\n2.155,1\n" + "9,1\n" * 300 + '9,"8,25"\n', 2.155, 2155),
        ("cases\tpeople\n2.155\t1.234.567\n", 2.155, 2155),
        ("cases;rate\n2.155;1\n", 2.155, 2155),
        ('cases,rate\n"2,155",1.5\n', 2155, 2.155),
        ("cases\tchoices\n2,155\t1,3\n", 2155, 2.155),
        ("cases\ta\tb\n2,155\t1,3\t1,250,000\n", 2155, 2.155),
        ("cases\ta\n2,155\t1\n1,5\t1\n1,250,000\t1\n", 2155, 2.155),
    ],
    ids=range(8),
)
def test_a_mark_that_stays_open_is_refused_until_it_is_given(table, text, with_point, with_comma):
    with pytest.raises(ValueError, match=r"Line 2 has '2.155'.*decimal=.* 2.155, or .* 2155\."):
        table(text, "cases")
    assert table(text, "cases", decimal=".")[0] == with_point
    assert table(text, "cases", decimal=",")[0] == with_comma


def test_a_decimal_comma_that_only_other_columns_show_is_said(table, capsys):
    text = "income\trate\n52,000\t19,47\n38,500\t2\n"
    assert table(text, "income").tolist() == [52, 38.5]
    assert "If it marks thousands, give decimal='.'" in capsys.readouterr().out
    assert table(text, "income", decimal=".").tolist() == [52000, 38500]
    with pytest.raises(ValueError, match="decimal must be one of"):
        table(text, "income", decimal=";")


@pytest.mark.parametrize("separator", ",;\t")
def test_rs_row_names_never_shift_the_columns_in_silence(table, capsys, separator):
    for row in '"1" 171 64 ""', '"Ann" 171 64 ""', '"7" 171 64 ', '"x1" 2.5 4 ', '"1" 171 64 NA':
        with pytest.raises(ValueError, match=r"Line 2 has more cells.*row.names=FALSE"):
            table(f'"h" "w" "note"\n{row}\n'.replace(" ", separator), ["h", "w"])
    # With no quotes at all, this may as well be a trailing separator.
    for rows in "1 171 64 \n2 180 70 \n", "x2 171 64 \nx1 180 70 \n":
        table(f"h w note\n{rows}".replace(" ", separator), ["w"])
        assert "R's row name" in capsys.readouterr().out
    assert table(CLEAN.replace("\n", ",\n").replace(",\n", "\n", 1)).tolist() == X


def test_a_code_is_a_summary_only_if_its_numbers_are(table):
    states = "code,name,x\nNY,New York,31\nOH,Ohio,12\nRI,Rhode Island,45\n{}\nTX,Texas,20\n"
    for label in "SD", "STD", "AVG":
        assert table(states.format(f"{label},South Dakota,29"), "x").tolist()[3] == 29
    for row in "SD,,14.3", "std,,12", "Avg,,27":  # of a sample, and of a population
        with pytest.raises(ValueError, match=r"Line 5 holds.*summary"):
            table(states.format(row), "x")


def test_a_row_called_sum_is_refused_only_if_it_is_one(table):
    seasons = "season,x\nWIN,31\nSPR,12\n{}\nAUT,45\nWIN,20\n"
    for label in "SUM", "Sum":
        assert table(seasons.format(f"{label},29"), "x").tolist() == [31, 12, 29, 45, 20]
        for total in 31 + 12, 45 + 20:
            with pytest.raises(ValueError, match=r"Line 4 holds.*summary.*change its label"):
                table(seasons.format(f"{label},{total}"), "x")


@pytest.mark.parametrize("dash", [" -   ", "–", "−"])
def test_a_dash_may_be_a_zero(table, capsys, dash):
    assert table(CLEAN.replace("182", dash).replace("165", ": c")).tolist() == [X[0], X[3]]
    gaps, dashes = capsys.readouterr().out.splitlines()
    assert gaps.endswith("for gaps: lines 3, 4.")
    assert dashes.endswith("If these are zeros, write 0: line 3.")


@pytest.mark.parametrize("separator", ",\t")
@pytest.mark.parametrize(
    "note", ['"Quoted" at first', '"a" or "b"', "n" * 140_000, f'"{"n " * 70_000}"'], ids=range(4)
)
def test_any_note_may_stand_in_another_column(table, separator, note):
    limit = csv.field_size_limit()
    text = CLEAN.replace(",", separator).replace("Bo", note).replace("182", '"182"')
    assert table(text).tolist() == X
    assert csv.field_size_limit() == limit


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_column_of_text_comes_with_a_line_that_reads_it(table, encoding):
    text = "A title\n" + SEMICOLONS.replace("Bo", '"Bo; #2"')
    with pytest.raises(ValueError, match="'Ann' for 'name': that column is text") as refusal:
        table(text.encode(encoding), ["height", "name"])
    assert eval(str(refusal.value).splitlines()[-1]).tolist() == ["Ann", "Bo; #2", "Zoë", "Di"]


def test_one_column(table, capsys):
    assert table(CLEAN, "weight").shape == (4,)
    assert table(CLEAN, ["weight"]).shape == (4, 1)
    for text in "x,\n1.5,\n2,\n", "x\n1.5,\n2,\n", "x\n1,5;\n2;\n", "x\n1.5\n2\n\n":
        assert table(text, "x").tolist() == [1.5, 2]
    assert capsys.readouterr().out == ""
    assert table("x\n1.5\n\n2\n", "x").tolist() == [1.5, 2]
    assert "line 3" in capsys.readouterr().out
    assert table("x,X,2020\n1,2,3\n", ["X", "x", 2020]).tolist() == [[2, 1, 3]]


@pytest.mark.parametrize("gap", ["", " ", "NA", "#N/A", "n/a", "NaN", "NULL", ".", ":", '""'])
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
        *(
            (CLEAN.replace("182", c), "Line 3 .* not a finite")
            for c in ["inf", "1e999", "1_0", "9²"]
        ),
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
        (CLEAN.replace("182", '"18"2'), "Line 3 .* not a finite"),
        (CLEAN.replace("Bo", '"Bo, Jr" too'), "Line 3 has a quote"),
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
