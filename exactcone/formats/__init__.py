"""Tables, models, score files and cdd files, in and out."""
