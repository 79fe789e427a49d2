"""Finds the words and barcodes in a picture of a page, on this machine. It has no models."""
