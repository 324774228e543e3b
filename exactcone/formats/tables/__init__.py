"""Tables as people save them: text files, workbooks, arrays and frames."""
