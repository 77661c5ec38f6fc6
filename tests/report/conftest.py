import pytest

from tests.command.conftest import solve  # noqa: F401
from tests.minizinc_driver.conftest import solver  # noqa: F401
from tests.minizinc_driver.driving import minizinc
from tests.report.pages import Page


@pytest.fixture
def draw(solver, tmp_path):  # noqa: F811
    """Solve a MiniZinc model, and read its page."""

    def run(model, *flags):
        source, page = tmp_path / "model.mzn", tmp_path / "page.html"
        source.write_text(f'include "globals.mzn"; include "sched.mzn";\n{model}')
        minizinc(*solver, "-f", "--gantt", page, *flags, source, quiet=True)
        return Page(page)

    return run
