"""Short hashes that tell whether the code, or a file, has changed."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

PACKAGE = Path(__file__).parents[1]


def digest(content: bytes) -> str:
    """Return the hash of some bytes."""
    return hashlib.sha256(content).hexdigest()[:16]


def source_files(*folders: str | Path) -> set[Path]:
    """Return the files below some folders. A relative one is within the package."""
    found = (path for folder in folders for path in (PACKAGE / folder).rglob("[!.]*.*"))
    return {path for path in found if path.suffix not in (".pyc", ".so") and path.is_file()}


def code_digest(files: Iterable[Path]) -> str:
    """Return one hash of all these files."""
    return digest(b"".join(map(Path.read_bytes, sorted(files))))
