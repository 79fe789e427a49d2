"""Title pages that stay with their records: photographing one, checking its facts, and sorting a pile."""
