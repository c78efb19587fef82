"""A result as things to show, for pictures, pages and sheets. It knows no particular problem."""

from tspdkit.scene.scene import Scene
from tspdkit.scene.vehicles import Vehicle

__all__ = ["Scene", "Vehicle"]
