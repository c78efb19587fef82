"""Batched simulators, for any agent that chooses one node at a time. See docs/simulators.md."""

from tspdkit.envs.drone import DroneSimulator
from tspdkit.envs.fleet import FleetSimulator
from tspdkit.envs.simulator import Simulator
from tspdkit.envs.tour import TourSimulator

__all__ = ["DroneSimulator", "FleetSimulator", "Simulator", "TourSimulator"]
