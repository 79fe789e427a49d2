import pytest


@pytest.fixture
def desk(client_of):
    return client_of("supervisor")
