"""Reading a problem from text."""

import warnings

import pytest
import tspmeta


@pytest.fixture
def read(tmp_path):
    """Write text or bytes to a file, and read it. A warning fails unless `warns` expects it."""

    def write_and_read(content, warns=None, **options):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        if warns:
            with pytest.warns(tspmeta.InputWarning, match=warns):
                return tspmeta.read(path, **options)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            return tspmeta.read(path, **options)

    return write_and_read
