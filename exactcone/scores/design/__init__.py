"""The smallest score that keeps a promise."""
