"""Bladewatch: what changed on a wind turbine, by how much, and how sure that is.

The public Python interface is `bladewatch.methods` and `bladewatch.simulation`.
"""

from importlib.metadata import version

__version__ = version("bladewatch")
__all__ = ["__version__"]
