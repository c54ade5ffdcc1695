import gzip
import struct

import numpy as np
import pandas as pd
import pytest
import rdata

from pricenet import limits
from pricenet.data.series import read_frame, read_series
from pricenet.data.tables import read_cells, read_table, sheet_names

LONG = pd.DataFrame(
    {
        "coicop": pd.Categorical(["CP01", "CP02"] * 2),
        "geo": pd.array(["Österreich"] * 4, dtype="string"),
        "time": pd.array(["2020-01", "2020-01", "2020-02", "2020-02"], dtype="string"),
        "values": [1.125, 2.0, np.nan, 4.0],
    }
)
NULL = struct.pack(">i", 254)


def vector(values, **attributes):
    """R's serialisation of numbers, texts, or a list of serialised objects."""
    if isinstance(values[0], str):
        kind, items = 16, [text(value) for value in values]
    elif isinstance(values[0], bytes):
        kind, items = 19, values
    else:
        kind, items = 14, [struct.pack(">d", value) for value in values]
    if "dim" in attributes:
        attributes["dim"] = struct.pack(">4i", 13, 2, *attributes["dim"])
    pairs = [
        struct.pack(">2i", 0x402, 1) + text(name.strip("_").replace("_", ".")) + value
        for name, value in attributes.items()
    ]
    head = struct.pack(">2i", kind | (0x200 if pairs else 0), len(values))
    return b"".join([head, *items, *pairs, NULL * bool(pairs)])


def text(value):
    return struct.pack(">2i", 0x40009, len(value)) + value.encode()


def rds(item):
    return gzip.compress(b"X\n" + struct.pack(">3i", 2, 0x40300, 0x20300) + item)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"compression": "xz"},
        {"compression": "bzip2", "format_version": 2},
        {"file_format": "ascii"},
    ],
)
@pytest.mark.parametrize("single", [False, True])
def test_a_long_data_frame_however_saved(tmp_path, options, single):
    path = tmp_path / "any name"
    if single:
        rdata.write_rds(path, LONG, **options)
    else:
        rdata.write_rda(path, {"note": "no table", "prices": LONG}, **options)
    frame = read_frame(path, ["CP02", "CP01"], select={"geo": "Österreich"})
    np.testing.assert_array_equal(frame, [[2, 1.125], [4, np.nan]])
    assert read_series(path, select={"coicop": "CP02"}).tolist() == [2, 4]


def test_objects_are_sheets_and_row_names_a_column(tmp_path, refusal):
    path = tmp_path / "use.rda"
    use = pd.DataFrame({"011": [1.0, 2.0], "211": [3.0, np.inf]}, pd.Index(["011", "211"], object))
    rdata.write_rda(path, {"use": use, "prices": LONG})
    assert sheet_names(path) == ["use", "prices"]
    assert "ambiguous which of the sheets 'use', 'prices'" in refusal(read_cells, path)
    table = read_table(path, ["sector", "011"], row_names="sector")
    assert (table.keys("sector"), table.numbers("011").tolist()) == (["011", "211"], [1, 2])
    assert "row 2, column '211': 'inf' is not a finite" in refusal(table.numbers, "211")


def test_a_matrix_is_stored_by_columns(write):
    names = vector([vector(["a", "b"]), vector(["x", "y", "z"])])
    cells = read_cells(write(rds(vector(range(6), dim=(2, 3), dimnames=names))))
    assert list(map("".join, cells.text)) == ["xyz", "a024", "b135"]


DAYS = [18293, 18322, 18353]  # the first of February, March and April 2020


@pytest.mark.parametrize(
    "item",
    [
        vector([1, 2, 3], tsp=vector([2020 + 1 / 12, 2020.25, 12]), class_=vector(["ts"])),
        vector([1, 2, 3], index=vector(DAYS, class_=vector(["Date"])), class_=vector(["zoo"])),
        vector([1, 2, 3], index=vector([86400 * d - 3600 for d in DAYS]), class_=vector(["xts"])),
        vector(
            [vector(DAYS, class_=vector(["Date"])), vector([1, 2, 3])],
            names=vector(["date", "x"]),
            row_names=vector([1, 2, 3]),
            class_=vector(["tbl_df", "data.frame"]),
        ),
    ],
    ids=["ts", "zoo", "xts", "tibble"],
)
def test_kinds_of_dates(write, item):
    series = read_series(write(rds(item)))
    assert (str(series.index[0]), series.tolist()) == ("2020-02", [1, 2, 3])


def test_damage_is_refused(write, refusal):
    whole = rds(vector([1, 2, 3], tsp=vector([2020, 2022, 1])))
    assert "cut short" in refusal(read_series, write(whole[:-12]))
    assert "damaged" in refusal(read_series, write(gzip.decompress(whole)[:-20]))
    assert "no object in this R data file" in refusal(read_series, write(rds(vector([1, 2]))))
    nested = struct.pack(">2i", 19, 1) * 50_000 + NULL
    assert "cannot be read" in refusal(read_series, write(rds(nested)))


def test_a_small_file_cannot_ask_for_a_huge_vector(write, refusal):
    claimed = struct.pack(">2i", 16, limits.MAX_CELLS + 1)
    assert "values are more than the limit" in refusal(read_cells, write(rds(claimed)))
    kind = struct.pack(">2i", 2, 1) + text("compact_intseq") + NULL
    sequence = struct.pack(">i", 238) + kind + vector([2e9, 1, 1]) + NULL
    assert "2,000,000,000 rows" in refusal(read_cells, write(rds(sequence)))


@pytest.mark.filterwarnings("ignore:Missing constructor")
def test_real_files_agree_with_the_librarys_own_conversion(data_dir):
    path = data_dir / "us/Summary_Import_2021_BeforeRedef_17sch.rda"
    (peer,) = rdata.read_rda(path).values()
    cells = read_cells(path)
    assert list(cells.text[1:, 0]) == list(peer.index)
    np.testing.assert_array_equal(cells.numbers(slice(1, None), slice(1, None), empty=np.nan), peer)
    path = data_dir / "euro/hicp_itemweights_2024.RData"
    (peer,) = rdata.read_rda(path).values()
    weights = peer["values"][(peer["geo"] == "EA") & (peer["coicop"] == "CP07")]
    assert read_series(path, "CP07", select={"geo": "EA"}).tolist() == weights.tolist()
