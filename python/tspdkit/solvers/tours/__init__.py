"""Tours for the truck alone."""

from tspdkit.solvers.tours.sources import Tour, TourSource, starting_tours

__all__ = ["Tour", "TourSource", "starting_tours"]
