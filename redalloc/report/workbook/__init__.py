"""`result.xlsx`: a result's summary, inputs and tables, from its document alone."""
