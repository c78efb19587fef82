"""Batched simulators, for any agent that chooses one node at a time. See docs/simulators.md."""

from tspdkit.envs.capacity import CapacitySimulator
from tspdkit.envs.drone import DroneSimulator
from tspdkit.envs.fleet import FleetSimulator
from tspdkit.envs.simulator import Simulator
from tspdkit.envs.stochastic import StochasticSimulator
from tspdkit.envs.tour import TourSimulator

__all__ = [
    "CapacitySimulator",
    "DroneSimulator",
    "FleetSimulator",
    "Simulator",
    "StochasticSimulator",
    "TourSimulator",
]
