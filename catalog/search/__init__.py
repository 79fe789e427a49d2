"""The search engine: its index, the reading of a query, and running one. It draws no pages."""
