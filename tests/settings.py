import atexit
import gc
import os
import shutil
import tempfile

os.environ["PARTBOOK_DATA"] = tempfile.mkdtemp(prefix="partbook-test-")
os.environ["PARTBOOK_OFFLINE"] = "1"
# As the commands have it.
gc.set_threshold(100_000)
atexit.register(shutil.rmtree, os.environ["PARTBOOK_DATA"], ignore_errors=True)

from catalog.site.settings import *  # noqa: E402, F403

if not os.environ.get("DATABASE_URL"):
    # A file, as in use: threads lock an in-memory database differently.
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}  # noqa: F405
SECRET_KEY = "for the tests that run in this process"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise each new client first reads every static file's size and date.
WHITENOISE_AUTOREFRESH = True
