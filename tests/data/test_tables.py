import zipfile

import numpy as np
import pytest

from pricenet.data.tables import read_cells, read_table, sheet_names
from pricenet.errors import ResultWarning

CLEAN = 'sector,name,share\n011,Café,0.25\n11,"Oil, gas; coal",1234.5\n'
ROWS = [["sector", "name", "share"], ["011", "Café", 0.25], [11, "Oil, gas; coal", 1234.5]]


def read(path, **options):
    table = read_table(path, ["sector", "share"], ["name"], **options)
    return table.keys("sector"), table.text("name"), table.numbers("share").tolist()


EXPECTED = ["011", "11"], ["Café", "Oil, gas; coal"], [0.25, 1234.5]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("utf-32"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("é", "e\u0301").replace("Oil, ", "Oil,\xa0"),
        CLEAN.replace("Café", "Café\0"),
        CLEAN.replace("Oil, ", "Oil,\n"),
        CLEAN.replace("\n", ",\n") + ",,,\n   \n",
        "Shares, by sector\nExported,2024-01-31\n\n" + CLEAN,
        "sector\n" + CLEAN,
        "```csv\n" + CLEAN + "```\n",
        'sector , name, share\n 011 , Café, 0.25\n11, "Oil, gas; coal" , "1,234.5"\n',
        "SHARE \tName\tSector\tnote\n2.5E-1\tCafé\t011\t\n1'234.5\tOil, gas; coal\t11\tx\n",
        'sep=;\nsector;name;share\n011;Café;0,25\n11;"Oil, gas; coal";1.234,5\n',
        'A, b\nC, d\nsector;name;share\n011;Café;0,25\n11;"Oil, gas; coal";1\u202f234,5\n',
        'sector,name,share\n011,Café,"0,25"\n11,"Oil, gas; coal","1234,5"\n',
        {"Sheet": ROWS},
        {"Notes": [["About this file"]], "Empty": [], "Data": [["Title"], [], *ROWS]},
        {"Sheet": [ROWS[0], ["011", "Café", "0,25"], ROWS[2]]},
    ],
    ids=lambda content: ascii(content)[:40],
)
def test_a_resaved_file_gives_the_clean_result(write, content):
    assert read(write(content)) == EXPECTED


def test_a_western_code_page_is_read_with_a_warning(write):
    with pytest.warns(ResultWarning, match="line 2.*Windows-1252.*Café"):
        assert read(write(CLEAN, encoding="cp1252")) == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "it is empty"),
        ("sector,name,share\n", "no rows below the header"),
        ("sector,name,shares\na,b,1\n", "Is 'shares' meant to be 'share'?"),
        ("sector,name,Share,SHARE\na,b,1,2\n", "columns 3 and 4 both have that name"),
        (CLEAN + "x,y,0,5\n", "line 4: the header has 3 fields, but this line has 4"),
        (CLEAN + "x,0.5\n", "line 4: the header has 3 fields, but this line has 2"),
        (CLEAN + 'x,"y,0.5\nz,w,1\n', "line 4: a quotation mark is not closed"),
        (CLEAN + "\n011,y,1\n", "line 5, column 'sector': '011' is already on line 2"),
        (CLEAN + ",y,1\n", "line 4, column 'sector': the cell is empty"),
        (CLEAN + "Total,,1234.75\n", "'Total' looks like a row of totals"),
        (CLEAN + "x,y,\n", "line 4, column 'share': a number is needed"),
        (CLEAN + "x,y,#DIV/0!\n", "'#DIV/0!' is not a finite number"),
        (CLEAN + "x,y,inf\n", "'inf' is not a finite number"),
        (CLEAN + "x,y,1e999\n", "'1e999' is not a finite number"),
        (CLEAN + "x,y,1_0\n", "'1_0' is not a finite number"),
        (CLEAN + "x,y,12²\n", "'12²' is not a finite number"),
        (CLEAN + "x,y,25%\n", "ambiguous as a share or a percentage"),
        (CLEAN + 'x,y,"0,5"\n', "'0,5' does not fit the decimal point"),
        ("sector;name;share\na;b;1.234\n", "line 2, column 'share': '1.234' is ambiguous"),
        ('sector,name,share\na,b,"1,234"\n', "'1,234' is ambiguous"),
        (CLEAN.replace("Café", "Нефть").encode("cp1251"), "line 2: the text is not valid utf-8"),
        (CLEAN.encode() + b"x,\xe9,1\n", "line 4: the text is not valid utf-8"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "old .xls workbook"),
        (b"PK\x03\x04 cut short", "damaged workbook"),
        (bytes(range(256)) * 4, "neither text nor"),
        ("<!DOCTYPE html><html>Not found</html>", "web page"),
        ({"A": [*ROWS, ["x", "y", "=1/4"]]}, "cell C4: its formula was saved without a value"),
        ({"A": ROWS, "B": ROWS}, "ambiguous which of the sheets 'A', 'B'"),
        ({"A": [["x"]], "B": [["y"]]}, "no sheet holds the table"),
        ({"A": [*ROWS, ["x", "y", True]]}, "sheet 'A', row 4, column 'share': 'True' is not"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_refusal_names_the_file_and_the_cause(write, refusal, content, message):
    path = write(content)
    text = refusal(read, path)
    assert text.startswith(str(path))
    assert message in text


def test_a_missing_file_and_a_folder_are_refused(tmp_path, refusal):
    assert "no such file" in refusal(read_table, tmp_path / "absent.csv")
    assert "not a file" in refusal(read_table, tmp_path)


@pytest.mark.parametrize(
    ("text", "number"),
    [("(0.5)", -0.5), ("0.5-", -0.5), ("\u22120.5", -0.5), ("\uff11.\uff15", 1.5), ("-.5", -0.5)],
)
def test_spellings_of_a_number(write, text, number):
    assert read_table(write(f"a,b\nx,{text}\n")).numbers("b") == [number]


def test_another_column_settles_the_decimal_mark(write):
    assert read_table(write("a;b\n1.234;0,5\n")).numbers("a") == [1234]
    assert read_table(write("a;b\n1.234;0.5\n")).numbers("a") == [1.234]


def test_a_code_does_not_overrule_the_numbers_own_mark(write):
    table = read_table(write("code;b\n10.1;0,5\n10.2;1.234\n"))
    assert table.numbers("b").tolist() == [0.5, 1234]


def test_a_publishers_mark_only_breaks_a_tie(write, refusal):
    assert read_cells(write('"1,234",7\n')).numbers([0], [0], decimal=".") == 1234
    assert read_cells(write('"1,234","0,5"\n')).numbers([0], [0], decimal=".") == 1.234
    assert "ambiguous" in refusal(read_cells(write("1.234;7\n")).numbers, [0], [0], decimal=".")


def test_an_unknown_value_is_never_zero(write, refusal):
    table = read_table(write("a,b,c\n---,,n/a\n"))
    assert table.numbers(["a", "b"], empty=0.0).tolist() == [[0, 0]]
    assert np.isnan(table.numbers("c", empty=np.nan))
    assert "holds 'n/a'" in refusal(table.numbers, "c", empty=0.0)


def test_columns_that_differ_in_case_are_found_by_their_exact_names(write):
    assert read_table(write("a,A\n1,2\n")).numbers(["A", "a"]).tolist() == [[2, 1]]


def test_a_misspelt_optional_column_is_reported(write):
    with pytest.warns(ResultWarning, match="'kurtosys' is not used. Did you mean 'kurtosis'"):
        read_table(write("sector,kurtosys\na,3\n"), ["sector"], ["kurtosis"])


def test_a_selection_keeps_the_files_line_numbers(write, refusal):
    table = read_table(write("a,b\n1,2\n\n3,x\n")).select([False, True])
    assert "line 4, column 'b'" in refusal(table.numbers, "b")


def test_cells_of_a_named_sheet(write, refusal):
    path = write({"2012": [["Title"], [], [None, "Total Use", 2.0]], "2017": [[1, 2]]})
    cells = read_cells(path, "2012")
    assert sheet_names(path) == ["2012", "2017"]
    assert cells.text.tolist() == [["Title", "", ""], ["", "Total Use", "2"]]
    assert cells.find("total use") == (1, 1)
    assert cells.where(1, 2).endswith("sheet '2012', row 3, column 3")
    assert "no sheet '2007', only '2012', '2017'" in refusal(read_cells, path, "2007")
    assert "ambiguous" in refusal(read_cells, path)


def test_a_table_is_found_beside_notes_and_margins(write):
    path = write({"Read me": [["Made by", "us"], ["in 2024"]], "Data": [[None, *r] for r in ROWS]})
    cells = read_cells(path)
    assert cells.text[0].tolist() == read_table(path).columns == ROWS[0]
    assert cells.where(1, 0).endswith("sheet 'Data', row 2, column 2")


@pytest.mark.parametrize(
    "content",
    [
        ",a,b\na,1,2\nb,3,4\n",
        "Unnamed: 0,a,b\na,1,2\nb,3,4\n",
        '"a","b"\n"a",1,2\n"b",3,4\n',
        "Input shares\n,a,b\na,1,2\nb,3,4\n",
        {"Sheet": [[None, "a", "b"], ["a", 1, 2], ["b", 3, 4]]},
    ],
)
def test_row_names_need_no_heading(write, refusal, content):
    table = read_table(write(content), ["sector"], row_names="sector")
    assert table.keys("sector") == ["a", "b"]
    assert table.numbers(["a", "b"]).tolist() == [[1, 2], [3, 4]]
    assert "no column 'sector'" in refusal(read_table, write(content), ["sector"])


def test_a_named_first_column_is_not_taken_for_row_names(write, refusal):
    path = write("year,a\n2020,1\n")
    assert "no column 'sector'" in refusal(read_table, path, ["sector"], row_names="sector")


@pytest.mark.parametrize("cells", ["70%;7.5%;0.2", "70 %;7,5 %;20%", "70.0%;0.075;20.000%"])
def test_shares_may_be_written_as_percentages(write, refusal, cells):
    table = read_table(write(f"a;b;c\n{cells}\n"))
    assert table.numbers(["a", "b", "c"], percent=True)[0] == pytest.approx([0.7, 0.075, 0.2])
    assert "ambiguous as a share or a percentage" in refusal(table.numbers, "a")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "layout",
    [
        b"<headerFooter><oddFooter>Page</oddFooter></headerFooter>",
        b'<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}"/></extLst>',
    ],
    ids=["footer", "validation"],
)
def test_a_sheets_layout_gives_no_warning(write, tmp_path, layout):
    plain, path = write({"A": ROWS}, "plain.xlsx"), tmp_path / "laid_out.xlsx"
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</worksheet>", layout + b"</worksheet>"))
    assert read(path) == read(plain)
