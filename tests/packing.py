"""Archives and workbooks, made in memory."""

import io
import tarfile
import zipfile
from datetime import datetime

import xlsxwriter


def tarred(mode="w:gz", **files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=mode) as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(hidden=(), date_1904=False, **sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(
        buffer, {"default_date_format": "[h]:mm:ss", "date_1904": date_1904}
    ) as book:
        dated = book.add_format({"num_format": "dd/mm/yyyy hh:mm"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.hide() if name in hidden else sheet.activate()
            for n, row in enumerate(rows):
                for k, cell in enumerate(row):
                    sheet.write(n, k, cell, dated if isinstance(cell, datetime) else None)
    return buffer.getvalue()
