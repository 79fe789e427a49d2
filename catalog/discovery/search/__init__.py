"""The public pages for searching."""
