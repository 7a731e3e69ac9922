"""pyproject.toml names what the package imports, with lower bounds that can be tested."""

import ast
import re
import subprocess
import sys
from importlib.metadata import packages_distributions
from pathlib import Path

from packaging.utils import canonicalize_name

CHECKOUT = Path(__file__).parents[2]


def lowest_versions():
    command = [sys.executable, CHECKOUT / "scripts" / "requirements.py", "lowest"]
    pins = re.findall(r"^([\w-]+)\S*==([\d.]+)", subprocess.check_output(command, text=True), re.M)
    return dict(pins)


def imported_modules():
    """Those imported as a module loads. A function may import an optional one, such as networkx."""
    for path in (CHECKOUT / "python").rglob("*.py"):
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module


def test_every_imported_package_has_a_lower_bound():
    modules = set(imported_modules())
    assert not [name for name in modules if name.startswith("snakemake_executor_plugin_slurm.")]
    foreign = {name.partition(".")[0] for name in modules} - {*sys.stdlib_module_names, "rrgmatch"}
    providers, bounded = packages_distributions(), lowest_versions()
    assert "snakemake_interface_executor_plugins" in foreign
    for name in foreign:
        assert bounded.keys() & map(canonicalize_name, providers.get(name, [name])), name
