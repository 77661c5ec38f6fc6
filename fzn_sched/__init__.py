"""A scheduling solver for MiniZinc. `solver` is public; the modules in this package are not."""

__version__ = "0.1.0"
__all__ = ["solver"]

# Every run of the command imports this file, so it imports nothing, not even `typing`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sched.api import solver
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from fzn_sched import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        import sys

        # Not `globals()`: here that name is the subpackage.
        return [*vars(sys.modules[__name__]), *__all__]
