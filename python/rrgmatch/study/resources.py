"""Where the workflow's own files are."""

from pathlib import Path


def workflow_root() -> Path:
    """Return the folder that holds Snakefile, config.yaml and workflow/.

    A wheel carries a copy of them beside this module; a checkout has them at its top.

    Examples
    --------
    >>> (workflow_root() / "Snakefile").is_file()
    True
    """
    here = Path(__file__).resolve()
    bundle = here.parent / "bundle"
    return bundle if (bundle / "Snakefile").is_file() else here.parents[3]
