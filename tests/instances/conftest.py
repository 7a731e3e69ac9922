import pytest
from rrgmatch import read_graph


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read text or bytes as a file."""
    path = tmp_path_factory.mktemp("files") / "graph.txt"

    def read_content(content, **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_graph(path, **options)

    return read_content
