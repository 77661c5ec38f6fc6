import pytest

from tests.minizinc_driver.conftest import solver  # noqa: F401


@pytest.fixture(autouse=True)
def in_temporary_folder(tmp_path, monkeypatch):
    """The results file goes to the current folder, and a killed runner leaves its copies."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
