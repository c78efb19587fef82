"""A delivery day: trucks with drones, windows, loads, service times, batteries and shifts."""

from tspdkit.problems.delivery.instance import DeliveryInstance
from tspdkit.problems.delivery.solution import DeliverySolution, Step

__all__ = ["DeliveryInstance", "DeliverySolution", "Step"]
