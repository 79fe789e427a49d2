from abc import ABC, abstractmethod
from collections.abc import Generator

from vocab_cache.concept import Concept
from vocab_cache.transport import Request
from vocab_cache.vocabularies import Vocabulary

PAGE = 20

# A client does no input or output. It yields each request, is sent the reply's body, and yields the terms it finds.
Exchange = Generator[Request | Concept, bytes]


class Client(ABC):
    name: str
    # Whether `describe` can give the label of an identifier.
    has_records = True

    @property
    @abstractmethod
    def address(self) -> str:
        """Empty if the service is not configured."""

    @abstractmethod
    def search(self, vocabulary: Vocabulary, query: str) -> Exchange: ...

    def describe(self, vocabulary: Vocabulary, identifier: str) -> Exchange:
        """Unless a service has a better way, its search takes identifiers too."""
        return self.search(vocabulary, identifier)
