import json

import pytest

from tests.double import ServicesDouble


@pytest.fixture(scope="session")
def whole_dump(shared):
    return json.loads((shared / "reference/openopus-dump.json").read_bytes())


@pytest.fixture
def dump_of(whole_dump):
    """A slice of the dump: those composers, with the first few works of each."""

    def cut(*names, works=3):
        chosen = [one for one in whole_dump["composers"] if one["complete_name"] in names or not names]
        composers = [one | {"works": one["works"][:works]} for one in chosen]
        return json.dumps(whole_dump | {"composers": composers}, ensure_ascii=False).encode()

    return cut


@pytest.fixture
def double(shared, settings):
    with ServicesDouble(shared) as double:
        for name, value in double.settings.items():
            setattr(settings, name, value)
        yield double
