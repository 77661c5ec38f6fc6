import pytest

from tests.library.running import DECOMPOSED
from tests.minizinc_driver.conftest import solver  # noqa: F401


@pytest.fixture(params=["native", "decomposed"])
def way(request):
    """Flags for this solver with its own constraints, and for Gecode with the decompositions."""
    return request.getfixturevalue("solver") if request.param == "native" else DECOMPOSED
