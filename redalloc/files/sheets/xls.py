"""Surveying the sheets of an Excel 97 workbook."""

import io

import xlrd

from redalloc.files.problems import Mistake
from redalloc.files.sheets.survey import NEVER_CALCULATED, Survey, error_cell, start_survey

# The library xlwt stores an empty text in place of every formula's result. This is how it starts
# the record of a workbook's author.
_SIGNATURE_OF_XLWT = b"\x5c\x00\x70\x00None "


def survey_xls(source: str, data: bytes) -> dict[str, Survey]:
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),
    )
    is_stale = _SIGNATURE_OF_XLWT in data
    surveys: dict[str, Survey] = {}
    for name in book.sheet_names():
        survey = start_survey(source, name, surveys)
        for row, cells in enumerate(book.sheet_by_name(name).get_rows()):
            for column, cell in enumerate(cells):
                if cell.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    continue
                survey.reach(row, column)
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    error = xlrd.error_text_from_code.get(cell.value)
                    survey.faults[row, column] = error_cell(error)
                elif is_stale and cell.value == "":
                    survey.faults[row, column] = Mistake(NEVER_CALCULATED)
                elif code := book.format_map[book.xf_list[cell.xf_index].format_key].format_str:
                    survey.formats[row, column] = code
        book.unload_sheet(name)
    return surveys
