"""Records going out: the catalogue or one record in each format, and the conversion of a file."""
