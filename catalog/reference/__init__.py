"""Lists of works that the library has loaded, and its own published ones, for the reader of title pages."""
