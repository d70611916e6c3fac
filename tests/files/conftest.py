"""Reading a problem from text."""

import pytest
import tspmeta


@pytest.fixture
def read(tmp_path):
    """Write text or bytes to a file, and read it as a problem."""

    def write_and_read(content, **options):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return tspmeta.read(path, **options)

    return write_and_read
