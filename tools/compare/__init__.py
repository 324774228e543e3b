"""Compares the commands of an earlier commit with those of the working tree."""
