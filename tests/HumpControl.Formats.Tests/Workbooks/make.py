#!/usr/bin/env python3
"""Writes the workbooks in this folder, with programs that owe nothing to our reader.

It needs Debian's python3-openpyxl, python3-xlsxwriter, python3-xlwt and libreoffice-calc.
"""

import csv
import datetime
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import openpyxl
import xlsxwriter
import xlwt
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

HERE = Path(__file__).resolve().parent
CONFIG = HERE.parents[2] / "config"
CODES = {"gondola": "ПВ", "covered": "КР", "flat": "ПЛ", "tank": "ЦС", "hopper": "ХП"}
HEADER = ["wagon", "type", "gross_t", "track", "handling"]
Rows = list[list[Any]]


def rows_of(name: str) -> Rows:
    return list(csv.reader((CONFIG / name).read_text().splitlines()))[1:]


def book_of(rows: Rows) -> openpyxl.Workbook:
    book = openpyxl.Workbook()
    book.active.title = "Лист"
    for row in rows:
        book.active.append(row)
    return book


def through_libreoffice(book: openpyxl.Workbook, name: str) -> None:
    """It calculates the formulas, and saves both kinds in its own way."""
    with tempfile.TemporaryDirectory() as folder:
        book.save(f"{folder}/{name}.xlsx")
        convert(f"{folder}/{name}.xlsx")


def convert(path: str) -> None:
    for kind in "xlsx", "xls":
        subprocess.run(
            ["soffice", f"-env:UserInstallation=file://{tempfile.gettempdir()}/workbook-fixtures", "--headless",
             "--convert-to", kind, "--outdir", HERE, path], check=True, capture_output=True)


def train() -> None:
    """The sample train as a Russian form: a merged title, a header of two rows, formulas, totals and a signature."""
    wagons = rows_of("trains/2401.csv")
    book = book_of([
        ["Сортировочный лист поезда 2401"], [],
        ["№ п/п", "Номер вагона", "Род", "Масса, т", None, "Путь"], [None, None, None, "брутто", "на ось"], [1, 2, 3, 4, 5, 6],
        *([place, int(number), CODES.get(kind, kind), f"={round(float(gross) - 20.1, 1)}+20.1", None, int(track)]
          for place, (number, kind, gross, track) in enumerate(wagons, 1)),
        [f"Итого: {len(wagons)} вагонов", None, None, f"=SUM(D6:D{5 + len(wagons)})"], [], ["Составил: оператор СТЦ"]])
    for cells in "A1:F1", "A3:A4", "B3:B4", "C3:C4", "D3:E3", "F3:F4":
        book.active.merge_cells(cells)
    book.create_sheet("Справка", 0).append(["Роды вагонов"])
    through_libreoffice(book, "train-form")

    book_of([HEADER[:4], *wagons]).save(HERE / "train-text.xlsx")
    old = xlwt.Workbook()
    sheet = old.add_sheet("2401")
    for index, row in enumerate([HEADER[:4], *([int(a), b, float(c), int(d)] for a, b, c, d in wagons)]):
        for place, value in enumerate(row):
            sheet.write(index, place, value)
    old.save(HERE / "train-numbers.xls")


def profile() -> None:
    segments = [[float(cell) for cell in row] for row in rows_of("profiles/sawtooth.csv")]
    through_libreoffice(book_of([
        ["Профиль пути"], ["Длина, м", "Подъём, ‰"], *segments, ["Всего", f"=SUM(A3:A{2 + len(segments)})"]]), "profile")


def oddities() -> None:
    """Unusual, but with one meaning."""
    book = book_of([
        HEADER, [123, "tank", "76,6", 3, "no-hump"], [69428142, "tank", 70, None], ["00456", "tank", "=63.9+22", "4"]])
    sheet = book.active
    sheet["A2"].number_format, sheet["A3"].number_format, sheet["C4"].number_format = "00000", "#,##0", "0"
    sheet.merge_cells("D2:D3")
    sheet.merge_cells("E2:E3")
    book.create_sheet("Blank form").append(HEADER)
    earlier = book.create_sheet("Yesterday")
    earlier.append(HEADER)
    earlier.append([1, "flat", 30, 9])
    earlier.sheet_state = "hidden"
    through_libreoffice(book, "oddities")


def traps() -> None:
    """Each row from the third has a fault."""
    book = book_of([
        HEADER, [1, "tank", 70, 3], [2, "tank", None, 3], [3, "tank", datetime.date(2025, 5, 24), 3], [4, "tank", 70, 3],
        [5, "tank", 70, 3, "=NA()"], [6, "tank", "=1/0", 3], [7, "tank", 0.7, 3], [datetime.date(2025, 1, 2), "tank", 70, 3],
        [12345678901234567, "tank", 70, 3], ["Total", None, 70]])
    book.active.merge_cells("C2:C3")
    book.active.row_dimensions[5].hidden = True
    book.active["C8"].number_format = "0%"
    through_libreoffice(book, "traps")

    book = book_of([HEADER, [1, "tank", 70, 3]])
    book.copy_worksheet(book.active).title = "Second"
    book.save(HERE / "two-lists.xlsx")
    book_of([HEADER, [1, "tank", 70, 3, '=IF(1=1,"no-hump","")']]).save(HERE / "no-result.xlsx")
    with xlsxwriter.Workbook(HERE / "zero-result.xlsx") as unsaved:
        sheet = unsaved.add_worksheet()
        sheet.write_row(0, 0, ["wagon", "type", "net_t", "track"])
        sheet.write_row(1, 0, [1, "tank", "=30+30", 3])


def struck() -> None:
    """Rows 3, 5 and 6 of the list are struck through: whole, in one number, and in a part of one text."""
    with tempfile.TemporaryDirectory() as folder:
        with xlsxwriter.Workbook(f"{folder}/struck.xlsx") as book:
            sheet, line = book.add_worksheet(), book.add_format({"font_strikeout": True})
            sheet.write_row(0, 0, [*HEADER[:4], "cargo"])
            for row in range(1, 8):
                sheet.write_row(row, 0, [row, "tank", 70, 3, f"{row} нефть " * 200], line if row == 2 else None)
            sheet.write(4, 3, 3, line)
            sheet.write_rich_string(5, 3, line, "1", "3")
            sheet.write_blank(6, 5, None, line)
        convert(f"{folder}/struck.xlsx")

    old = xlwt.Workbook()
    sheet = old.add_sheet("Profile")
    for index, row in enumerate([["length_m", "rise_permille"], [300, 1], [200, 2], [350, 1]]):
        for place, value in enumerate(row):
            sheet.write(index, place, value, xlwt.easyxf(f"font: struck_out {index == 2}"))
    old.save(HERE / "struck-profile.xls")

    book = book_of([HEADER, [1, "tank", 70, 3], [2, "tank", 70, 3]])
    book.active.conditional_formatting.add("A2:D3", FormulaRule(formula=["$A2=2"], font=Font(strike=True)))
    through_libreoffice(book, "struck-by-rule")


def second_sheets() -> None:
    """A list and a profile that go on, with no header, on a second sheet."""
    for name, first, second in (
            ("continued", [HEADER, [61044277, "tank", 70, 3]], [["Лист 2"], [None, 73519027, "tank", 70, 4]]),
            ("continued-profile", [["length_m", "rise_permille"], [300, 1]], [[550, 2.5]])):
        book = book_of(first)
        sheet = book.create_sheet("Second")
        for row in second:
            sheet.append(row)
        through_libreoffice(book, name)


def comments() -> None:
    """The second wagon has a mark in a comment, the third a note, and the fourth a mark on another sheet."""
    book = book_of([HEADER, *([number, "tank", 70, 3] for number in (61044277, 73519027, 69428142, 70869482))])
    book.active["A3"].comment = Comment("С горки не спускать", "СТЦ")
    book.active["C4"].comment = Comment("leaking valve", "СТЦ")
    kinds = book.create_sheet("Справка", 0)
    for row in ["Род", "Тара", "Длина"], ["ЦС", 23.2, 12.02], ["ВМ: взрывчатые материалы"], [70869482, "ВМ"]:
        kinds.append(row)
    through_libreoffice(book, "comments")


for make in train, profile, oddities, traps, struck, second_sheets, comments:
    make()
