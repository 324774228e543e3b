"""Tables as people save them: text files, workbooks, arrays and frames.

A table is read in steps: cells, header and body, stacking, ``--where``, ``--long``, the choice of
columns and rows, then labels. Each guess goes through ``layout.py`` or ``decisions.py``, which
record it in the certificate and replay it for ``check --input``. So a guess can be improved freely.
A change to a rule that is not recorded needs a new format version, and the old rule goes to
``earlier_rules.py``, which also has the guesses of versions 1 and 2. chardet finds the encoding.
calamine gives the values of xls and ods files, and small scans of our own find the errors, formulas
and hidden rows that it passes over. The delimiter and the LaTeX escapes are our own too: clevercsv
misreads tables with titles or decimal commas, and pylatexenc writes commands that pdflatex lacks.
"""
