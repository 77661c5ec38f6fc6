import json

import pytest

from fzn_sched.installation import unregistered_text
from tests.minizinc_driver.driving import CHECKOUT, SOLVER_COMMAND


@pytest.fixture(scope="session")
def solver(tmp_path_factory):
    """Flags that select the checkout's library and the command of the running environment."""
    configuration = json.loads((CHECKOUT / "solver.msc").read_text())
    configuration.update(executable=str(SOLVER_COMMAND), mznlib=str(CHECKOUT / "mznlib"))
    path = tmp_path_factory.mktemp("solver") / "solver.msc"
    path.write_text(unregistered_text(configuration), encoding="utf-8")
    return ["--solver", str(path)]
