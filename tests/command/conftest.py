import pytest

from tests.command.running import run_on


@pytest.fixture
def solve(tmp_path):
    """Run the command on FlatZinc text, saved as `model.fzn`."""
    return lambda text, *flags, **options: run_on(tmp_path, text, *flags, **options)
