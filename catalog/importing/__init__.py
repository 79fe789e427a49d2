"""From a file of records to the catalogue: gather, recognise, store, report and undo."""
