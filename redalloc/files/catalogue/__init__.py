"""Components from a spreadsheet, CSV or xlsx, read as the people who made it meant it."""
