"""Tables of cells from CSV, xlsx, xls and ods files, as a spreadsheet would show them."""
