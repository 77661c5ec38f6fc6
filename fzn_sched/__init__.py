"""A scheduling solver for MiniZinc. The modules in this package are not a public interface."""

__version__ = "0.1.0"
