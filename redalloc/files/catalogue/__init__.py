"""Components from a spreadsheet, read as the people who made it meant it."""
