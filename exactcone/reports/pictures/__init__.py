"""Pictures for the HTML report. They illustrate; no verdict rests on one."""
