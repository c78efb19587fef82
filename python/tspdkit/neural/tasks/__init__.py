"""What a network needs to know about each problem, a file each."""

from tspdkit.envs.simulator import Simulator
from tspdkit.neural.registry import Registry
from tspdkit.neural.tasks.base import SimulatedTask, SimulatorSettings, Task, is_clockwise
from tspdkit.neural.tasks.cvrp import CapacityTask
from tspdkit.neural.tasks.mmcvrp import FleetTask
from tspdkit.neural.tasks.mtsptwr import TimeWindowTask
from tspdkit.neural.tasks.scheduler import SchedulerTask
from tspdkit.neural.tasks.svrp import StochasticTask
from tspdkit.neural.tasks.tsp import TourTask
from tspdkit.neural.tasks.tspd import DroneTask

__all__ = ["TASKS", "SimulatedTask", "Simulator", "SimulatorSettings", "Task", "is_clockwise"]

TASKS = Registry(
    "problem",
    Task,
    (
        CapacityTask,
        DroneTask,
        FleetTask,
        SchedulerTask,
        StochasticTask,
        TimeWindowTask,
        TourTask,
    ),
)
