"""One file for each claim of an audit: its type, how it is read, and its words."""
