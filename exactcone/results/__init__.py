"""The public result types. Each is read from a certificate that the checker has accepted."""
