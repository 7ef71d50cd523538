"""Writing an Excel workbook, in which numbers are numbers and no text can become a formula."""

import io
import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import xlsxwriter

# Excel's own limits.
MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767
_TALLEST_ROW = 409

# Widths are in letters, and heights in points.
_NARROWEST = 9
_WIDEST = 60
_LINE_HEIGHT = 15
_MOST_HEADER_LINES = 4
_ROWS_MEASURED = 200
_A4 = 9
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {"valign": "top"},
    "wrapped": {"valign": "top", "text_wrap": True},
    "left": {"valign": "top", "align": "left"},
    "title": {"bold": True, "font_size": 16, "font_color": "#12293D"},
    "heading": {"bold": True, "font_size": 12, "font_color": "#0072B2"},
    "header": {"bold": True, "text_wrap": True, "font_color": "white", "bg_color": "#12293D"},
}
_STYLES["number header"] = _STYLES["header"] | {"align": "right"}


class Figure(NamedTuple):
    """A number with a format of its own."""

    value: float | None
    format: str


Cell = str | float | bool | Figure | None


class Column(NamedTuple):
    header: str
    cells: Sequence[Cell]
    # For its plain numbers.
    format: str = "General"


class TableSheet(NamedTuple):
    """One table, whose header is the first row and stays in view."""

    name: str
    columns: Sequence[Column]
    frozen_columns: int = 1


class Line(NamedTuple):
    """One row of a summary. A `fact` is a name and its value, and `prose` fills the width."""

    kind: Literal["title", "heading", "fact", "prose", "header", "row"]
    cells: Sequence[Cell]


class SummarySheet(NamedTuple):
    name: str
    lines: Sequence[Line]
    widths: Sequence[int]


Sheet = TableSheet | SummarySheet


def workbook_bytes(title: str, sheets: Sequence[Sheet]) -> bytes:
    """The sheets' names are the program's own, and so keep to Excel's rules."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"title": _storable(" ".join(title.split())), "comments": "redalloc"})
        writer = _Writer(book)
        for sheet in sheets:
            if isinstance(sheet, TableSheet):
                writer.table(sheet)
            else:
                writer.summary(sheet)
    return data.getvalue()


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._formats: dict[tuple[str, str], Any] = {}

    def table(self, table: TableSheet) -> None:
        sheet = self._sheet(table.name)
        columns = table.columns[:MOST_COLUMNS]
        header_lines = 1
        for place, column in enumerate(columns):
            cells = column.cells[: MOST_ROWS - 1]
            needed = _width(column)
            width = min(needed, _WIDEST)
            sheet.set_column(place, place, width)
            self._write(sheet, 0, place, column.header, "header")
            header_lines = max(header_lines, _lines(column.header, width))
            style = "wrapped" if needed > _WIDEST else "plain"
            of_numbers = self._format("plain", column.format)
            for row, cell in enumerate(cells, 1):
                # Nearly all cells are these, so they take the short way.
                if type(cell) is float and math.isfinite(cell):
                    sheet.write_number(row, place, cell, of_numbers)
                else:
                    self._write(sheet, row, place, cell, style, column.format)
        rows = min(max(len(column.cells) for column in columns), MOST_ROWS - 1)
        sheet.set_row(0, _LINE_HEIGHT * min(header_lines, _MOST_HEADER_LINES) + 3)
        sheet.freeze_panes(1, table.frozen_columns)
        sheet.autofilter(0, 0, rows, len(columns) - 1)
        # A name such as 011001 is meant to be text.
        whole = xlsxwriter.utility.xl_range(0, 0, rows, len(columns) - 1)
        sheet.ignore_errors({"number_stored_as_text": whole})
        sheet.set_landscape()
        sheet.repeat_rows(0)

    def summary(self, summary: SummarySheet) -> None:
        sheet = self._sheet(summary.name)
        sheet.hide_gridlines(2)
        sheet.fit_to_pages(1, 0)
        sheet.ignore_errors({"number_stored_as_text": f"A1:Z{MOST_ROWS}"})
        for place, width in enumerate(summary.widths):
            sheet.set_column(place, place, width)
        row = 0
        for line in summary.lines:
            # An empty row sets each heading apart.
            row += line.kind == "heading"
            if line.kind in ("fact", "prose"):
                self._spanning(sheet, row, line.cells, summary.widths)
            else:
                self._cells(sheet, row, line, summary.widths)
            row += 1

    def _cells(self, sheet: Any, row: int, line: Line, widths: Sequence[int]) -> None:
        for place, cell in enumerate(line.cells):
            style = "wrapped" if line.kind == "row" else line.kind
            self._write(
                sheet, row, place, cell, "number header" if place and style == "header" else style
            )
        if line.kind in ("row", "header"):
            pairs = zip(line.cells, widths, strict=False)
            _fit_height(sheet, row, max(_lines(cell, width) for cell, width in pairs))

    def _spanning(self, sheet: Any, row: int, cells: Sequence[Cell], widths: Sequence[int]) -> None:
        """Let the last cell run to the sheet's edge. Excel fits no row to a merged cell itself."""
        *names, last = cells
        start = len(names)
        for place, name in enumerate(names):
            self._write(sheet, row, place, name, "wrapped")
        sheet.merge_range(row, start, row, len(widths) - 1, "", self._format("wrapped"))
        self._write(sheet, row, start, last, "wrapped" if isinstance(last, str) else "left")
        lines = [_lines(last, sum(widths[start:])), *map(_lines, names, widths)]
        _fit_height(sheet, row, max(lines))

    def _write(
        self, sheet: Any, row: int, place: int, cell: Cell, style: str, digits: str = "General"
    ) -> None:
        if isinstance(cell, Figure):
            cell, digits = cell
        if isinstance(cell, bool):
            sheet.write_boolean(row, place, cell, self._format(style))
        elif isinstance(cell, str):
            self._write_text(sheet, row, place, _storable(cell), self._format(style))
        elif cell is None or math.isnan(cell):
            return
        elif math.isinf(cell):
            sheet.write_string(row, place, "infinite", self._format(style))
        else:
            sheet.write_number(row, place, cell, self._format(style, digits))

    def _write_text(self, sheet: Any, row: int, place: int, text: str, style: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup. In two runs, it is escaped.
            sheet.write_rich_string(row, place, text[:1], text[1:2], text[2:], style)
        elif text:
            sheet.write_string(row, place, text, style)

    def _sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    def _format(self, style: str, digits: str = "General") -> Any:
        if (style, digits) not in self._formats:
            added = self._book.add_format(_STYLES[style] | {"num_format": digits})
            self._formats[style, digits] = added
        return self._formats[style, digits]


def _storable(text: str) -> str:
    return text.encode("utf-8", "backslashreplace").decode()[:_LONGEST_TEXT]


def _width(column: Column) -> int:
    """Return the room that a column's cells need. Its header may take several lines."""
    step = max(len(column.cells) // _ROWS_MEASURED, 1)
    cells = (_length(cell, column.format) for cell in column.cells[::step])
    longest_word = max(map(len, column.header.split()), default=0)
    # The filter's button takes about three letters.
    header = max(longest_word, len(column.header) // (_MOST_HEADER_LINES - 1)) + 3
    return max(_NARROWEST, header, max(cells, default=0) + 2)


def _length(cell: Cell, digits: str) -> int:
    """Return about how many letters a cell shows. A number with too little room shows as ###."""
    if isinstance(cell, Figure):
        cell, digits = cell
    if cell is None or isinstance(cell, str | bool) or not math.isfinite(cell):
        return len(str(cell))
    if digits == "General":
        return len(f"{cell:.10g}")
    whole = 0 if "E+" in digits else len(f"{cell * (100 if '%' in digits else 1):,.0f}")
    return whole + len(digits.removeprefix("#,##"))


def _lines(cell: Cell, width: int) -> int:
    """A line breaks between words, and so is seldom full."""
    if not isinstance(cell, str) or len(cell) < width - 2:
        return 1
    return math.ceil(len(cell) / (0.9 * width))


def _fit_height(sheet: Any, row: int, lines: int) -> None:
    if lines > 1:
        sheet.set_row(row, min(_LINE_HEIGHT * lines, _TALLEST_ROW))
