from catalog.database.word_index.phrase import Groups, Phrase

__all__ = ["Groups", "Phrase"]
