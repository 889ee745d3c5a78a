"""Writes old-excel.xls and arrow.parquet with xlwt and pyarrow, so that the tests read files of other programs than the tool's libraries.

Both hold the same made-up table: row i, from 0 to 29, has x = 10 * (i % 3) + i / 8 and y = (7 * i % 11) / 4.
"""

import datetime
import decimal
import pathlib

import pyarrow
import pyarrow.parquet
import xlwt

FOLDER: pathlib.Path = pathlib.Path(__file__).parent
ROWS: range = range(30)
X: list[float] = [10 * (i % 3) + i / 8 for i in ROWS]
Y: list[float] = [(7 * i % 11) / 4 for i in ROWS]


def write_xls() -> None:
    book = xlwt.Workbook()
    book.add_sheet("About").write(0, 0, "Made up")
    sheet = book.add_sheet("Größen")
    sheet.write_merge(0, 0, 0, 1, "Size")
    for column, name in enumerate(["x", "y"]):
        sheet.write(1, column, name)
    styled = {"worked": ("[h]:mm:ss", 25 / 24), "zip code": ("00000", 2102), "old": ("yyyy-mm-dd", 2), "at": ("h:mm", 0.375)}
    for column, (name, (number_format, value)) in enumerate(styled.items(), start=2):
        sheet.write_merge(0, 1, column, column, name)
        style = xlwt.easyxf(num_format_str=number_format)
        for i in ROWS:
            sheet.write(2 + i, column, value, style)
    sheet.write_merge(0, 1, 6, 6, "helper")
    for i in ROWS:
        sheet.write(2 + i, 0, X[i])
        sheet.write(2 + i, 6, i % 7 + 0.5)
        if i == 4:
            sheet.row(2 + i).set_cell_error(1, "#DIV/0!")
        else:
            sheet.write(2 + i, 1, Y[i])
    sheet.col(6).hidden = True
    sheet.row(9).hidden = True
    book.save(FOLDER / "old-excel.xls")


def write_parquet() -> None:
    table = pyarrow.table({
        "x": X,
        "y": pyarrow.array([None if i == 4 else Y[i] for i in ROWS], pyarrow.float32()),
        "price": pyarrow.array([decimal.Decimal(i * i) / 100 for i in ROWS], pyarrow.decimal128(9, 2)),
        "shelf": [f"0{i % 3}" for i in ROWS],
        "day": [datetime.date(2024, 3, 1 + i) for i in ROWS],
        "open": [i % 2 == 0 for i in ROWS],
        "vector": [None if i == 1 else [X[i], None if i == 2 else -Y[i]] for i in ROWS],
        "tags": [["a", "b"][:i % 3] for i in ROWS],
        "place": [{"town": "Ulm", "height": 478.5 + i % 4} for i in ROWS],
        "__index_level_0__": [3 * i for i in ROWS],
    })
    pyarrow.parquet.write_table(table, FOLDER / "arrow.parquet", row_group_size=16, store_schema=False, write_statistics=False)


write_xls()
write_parquet()
