"""Tours for the truck alone."""

from tspdkit.solvers.tours.sources import Tour, TourOptions, starting_tours

__all__ = ["Tour", "TourOptions", "starting_tours"]
