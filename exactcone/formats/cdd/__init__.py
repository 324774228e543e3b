"""The .ine and .ext files of cddlib and lrs."""
