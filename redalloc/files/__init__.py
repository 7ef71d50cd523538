"""Study files, catalogues and Open-PSA in; tables and JSON out."""
