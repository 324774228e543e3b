"""The report to hand over, and its pictures."""
