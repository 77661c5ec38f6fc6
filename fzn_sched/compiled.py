"""Refusing to run the hot modules as plain Python, which cannot work."""

from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path


def require_compiled() -> None:
    """Every module with a `.pxd` beside it must have been built."""
    for types in Path(__file__).parent.rglob("*.pxd"):
        built = (types.with_suffix(suffix).exists() for suffix in EXTENSION_SUFFIXES)
        if types.with_suffix(".py").exists() and not any(built):
            raise ImportError(
                f"{types.with_suffix('.py')} has not been compiled for this Python; "
                "run `make build` in a checkout, or install the package again"
            )
