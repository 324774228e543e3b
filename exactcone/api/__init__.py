"""The public functions and types: read the input, solve, check, return a result."""
