"""Composers, works and publishers that are known without asking anyone. The tables are model-written."""
