from tests.minizinc_driver.conftest import solver

__all__ = ["solver"]
