import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from tests.running import CHECKOUT

OURS = ("catalog", "vocab_cache")


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def test_all_that_the_product_imports_is_installed_without_the_tools_for_developers():
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
    required = project["dependencies"] + project["optional-dependencies"]["photos"]
    declared, providers = {re.match(r"[\w-]+", line)[0] for line in required}, packages_distributions()
    paths = (path for package in OURS for path in (CHECKOUT / package).rglob("*.py"))
    packages = {name.partition(".")[0] for path in paths for name in imported_by(path)}
    # The last is imported only for mypy.
    outside = packages - {*sys.stdlib_module_names, *OURS, "django_stubs_ext"}
    assert "pymarc" in outside
    assert [one for one in outside if not declared & {name.lower().replace("_", "-") for name in providers[one]}] == []
