"""Spreadsheet programs' own files: xlsx, xls and ods."""
