#!/usr/bin/env python3
"""Write the binary files of tests/fixtures/formats with other people's writers.

Needs: pip install openpyxl xlwt odfpy pyarrow
"""

from datetime import datetime
from pathlib import Path

import openpyxl
import pyarrow
import pyarrow.parquet
import xlwt
from odf import opendocument, table, text

FOLDER = Path(__file__).resolve().parent.parent / "tests" / "fixtures" / "formats"
HEADER = ["case", "activity", "time", "cost"]
ROWS = [
    [1, "Prüfen", datetime(2024, 3, 18, 9), 2.5],
    [1, "Zahlen", datetime(2024, 3, 19, 10, 30), None],
    [2, "Prüfen", datetime(2024, 3, 20), None],
]


def write_xlsx() -> None:
    book = openpyxl.Workbook()
    book.active.append(["About", "Orders of March"])
    sheet = book.create_sheet("Events")
    for row in [["Orders"], [], HEADER, *ROWS]:
        sheet.append(row)
    book.save(FOLDER / "orders.xlsx")


def write_xls() -> None:
    book = xlwt.Workbook()
    sheet, clock = book.add_sheet("Events"), xlwt.easyxf(num_format_str="DD/MM/YYYY hh:mm")
    for line, row in enumerate([HEADER, *ROWS]):
        for column, value in enumerate(row):
            sheet.write(line, column, value, *[clock] * isinstance(value, datetime))
    book.save(str(FOLDER / "orders.xls"))


def write_ods() -> None:
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Events")
    for row in [HEADER, *ROWS]:
        cells = table.TableRow()
        for value in row:
            if isinstance(value, datetime):
                cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
            else:
                cell = table.TableCell(valuetype="string")
                cell.addElement(text.P(text=str(value or "")))
            cells.addElement(cell)
        sheet.addElement(cells)
    book.spreadsheet.addElement(sheet)
    book.save(str(FOLDER / "orders.ods"))


def write_parquet() -> None:
    columns = {name: list(values) for name, values in zip(HEADER, zip(*ROWS, strict=True), strict=True)}
    for unit, packing in (("ns", "snappy"), ("ms", "zstd")):
        times = pyarrow.array(columns["time"], pyarrow.timestamp(unit))
        events = pyarrow.table(columns | {"time": times})
        pyarrow.parquet.write_table(events, FOLDER / f"orders-{packing}.parquet", compression=packing)


if __name__ == "__main__":
    for write in (write_xlsx, write_xls, write_ods, write_parquet):
        write()
