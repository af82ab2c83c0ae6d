import pickle
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from exchange.tables import TableError, limits, read_table
from tests.exchange.tables.files import read, refusal

CLEAN = "id,price\nTűzkő,100.125\n"


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(name)
            for name in ["utf-8", "utf-8-sig", "cp1250", "utf-16", "utf-16-le", "utf-16-be"]
        ),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN + "\x1a",
        "id;price\nTűzkő;100,125",
        "sep=;\nid;price\nTűzkő;100,125",
        '"id";"price"\n"Tűzkő";"100,125"',
        "id\tprice\nTűzkő\t100,1250",
        "Bids; March, final\n\nid,price\n,\nTűzkő,100.125\n\n",
        "id,price,,\nTűzkő,100.125,,\n",
        "id,price\nTűzkő,100.125,\n",
        ' PRICE , Id \n 100.125 , "Tűzkő"\n',
        "id,price,remark\nTűzkő,100.125,\n",
    ],
)
def test_file_as_people_save_it_reads_like_a_clean_one(content):
    [row] = read(content)
    assert (row.text("id"), row.decimal("price"), row.text("note")) == ("Tűzkő", Decimal("100.125"), "")


@pytest.mark.parametrize("title", ["stop_price", "Stop Price", "STOP-PRICE", " stop\u00a0 price "])
def test_header_matches_however_its_words_are_joined(title):
    [row] = read(f"id,{title}\na,5", columns=["id", "stop_price"])
    assert row.integer("stop_price") == 5


def test_rows_are_numbered_as_in_an_editor():
    rows = read('Bids\n\nid,note\na,"two\nlines"\n\nb\n')
    assert [(row.number, row.text("note")) for row in rows] == [(4, "two\nlines"), (7, "")]


def test_header_alone_is_a_table_without_rows():
    assert read("id,price\n") == []


def test_upload_is_read_from_its_start_and_named_in_errors():
    upload = SimpleUploadedFile("ajánlat.csv", b"id,price\na,cheap")
    upload.read()
    [row] = read_table(upload, columns=["id", "price"], required=[])
    with pytest.raises(TableError) as caught:
        row.decimal("price")
    error = pickle.loads(pickle.dumps(caught.value))
    assert str(error) == "ajánlat.csv, row 2, column price: “cheap” is not a number."
    assert (error.file, error.row, error.column) == ("ajánlat.csv", 2, "price")


@pytest.mark.parametrize(
    ("content", "row", "column", "cause"),
    [
        ("", None, None, "empty"),
        ("\ufeff \n\n", None, None, "empty"),
        ("a,1\nb,2", None, None, "No header row"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, None, "not a table"),
        (b"%PDF-1.7\n", None, None, "not a table"),
        ("id\nő\n".encode() + "ő".encode("cp1250"), 3, None, "mixes encodings"),
        ("id\na\0b", 2, None, "text is damaged"),
        ("idd,price\na,1", 1, "id", "Is “idd” a misspelling"),
        ("id,price,Price\na,1,2", 1, "price", "more than once"),
        ("id,prise\na,1", 2, "prise", "Did you mean “price”?"),
        ("id,colour\na,red", 2, "colour", "known columns are: id, price, note"),
        ("id,,price\na,x,1", 2, "B", "no name"),
        ("a,1,x\nid,price,note\nb,2,y", 1, None, "above the header"),
        ('id,note\na,"open\nb,x\n', 2, None, "quotation mark"),
        ('id,note\na,"open\nb,"x"\n', 2, None, "quotation mark"),
        ("id,price\na,100,5", 2, None, "has 3 cells, but the header has 2"),
        ("id,price,note\na,100,5,\nb,99,", 2, None, "has 4 cells, but the header has 3"),
        pytest.param("id,note\na," + "x" * 40_000, 2, "note", "longer than 32767", id="long cell"),
        pytest.param("id,note\na," + "x" * 200_000, 2, None, "longer than 32767", id="huge cell"),
        pytest.param("id,note\n" + "," * 2_000_000, 2, None, "line is longer", id="long line"),
        pytest.param("id,note\n" + "x," * 300, 2, None, "more than 256 columns", id="wide row"),
    ],
)
def test_faulty_file_is_refused_with_place_and_cause(content, row, column, cause):
    error = refusal(content)
    assert (error.row, error.column) == (row, column)
    assert cause in error.cause


@pytest.mark.parametrize(("name", "cause"), [("gone.csv", "no such file"), ("", "a folder")])
def test_path_that_is_no_file_is_refused(tmp_path, name, cause):
    with pytest.raises(TableError, match=cause):
        list(read_table(tmp_path / name, columns=["id"], required=[]))


def test_oversized_file_is_refused(tmp_path):
    path = tmp_path / "big.csv"
    with path.open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(TableError, match="larger than 256 MB"):
        list(read_table(path, columns=["id"], required=[]))


def test_rows_are_limited(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 2)
    assert len(read("id\na\nb")) == 2
    assert "more than 2 rows" in refusal("id\na\nb\nc").cause
