"""Writes this folder's workbooks again. Needs XlsxWriter, openpyxl and LibreOffice's soffice."""
import datetime
import os
import subprocess
import tempfile

import openpyxl
import xlsxwriter

DAY = datetime.date(2026, 3, 5)
ROWS = [
    ["a", "b", "c", "d"],
    [" Forlì & <C> ", "00880", 880000000001, 0.1 + 0.2],
    [DAY, True, False, 0.22],
    ["_x0041_", None, 7e-05, -1.234],
    ["sum", "=100+50"],
    ["zero", "=1-1"],
    ["text", '=IF(1=1,"","x")'],
]


def with_xlsxwriter(name, options, manual=False):
    with xlsxwriter.Workbook(name, {"default_date_format": "dd/mm/yyyy", **options}) as book:
        if manual:
            book.set_calc_mode("manual")
        sheet = book.add_worksheet()
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
            if row[0] == DAY:
                sheet.write(number, 3, 0.22, book.add_format({"num_format": "0%"}))


def with_openpyxl(name, iso_dates):
    book = openpyxl.Workbook(iso_dates=iso_dates)
    for row in ROWS:
        book.active.append(row)
    book.active["A4"] = "_x005F_x0041_"  # openpyxl leaves the escaping to its user
    book.active["D3"].number_format = "0%"
    book.save(name)


def with_libreoffice(name, source):
    with tempfile.TemporaryDirectory(dir=".") as folder:
        profile = "-env:UserInstallation=file://" + os.path.abspath(folder)
        subprocess.run(["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, source], check=True)
        os.replace(os.path.join(folder, source), name)


with_xlsxwriter("xlsxwriter.xlsx", {})
with_xlsxwriter("xlsxwriter-inline-1904-manual.xlsx", {"constant_memory": True, "date_1904": True}, manual=True)
with_openpyxl("openpyxl.xlsx", False)
with_openpyxl("openpyxl-iso-dates.xlsx", True)
with_libreoffice("libreoffice.xlsx", "openpyxl.xlsx")
with_libreoffice("libreoffice-from-xlsxwriter.xlsx", "xlsxwriter.xlsx")
