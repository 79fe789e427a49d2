import pytest

from catalog.importing.models import Import
from catalog.importing.running import import_file, try_file


@pytest.fixture
def bring(library, tmp_path):
    """Imports a file, or text that it first saves as one, and gives the import with its report as `said`."""

    def run_import(content, *, dry_run=False, tell=lambda share: None, run=None, **options):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path / "records"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        run = run or Import(name=path.name, state=Import.State.RUNNING, **options)
        run.said = (try_file if dry_run else import_file)(run, path, tell)
        return run

    return run_import
