"""What a network needs to know about each problem, a file each."""

from tspdkit.neural.tasks.base import Task
from tspdkit.neural.tasks.cvrp import CapacityTask
from tspdkit.neural.tasks.mmcvrp import FleetTask
from tspdkit.neural.tasks.mtsptwr import TimeWindowTask
from tspdkit.neural.tasks.scheduler import SchedulerTask
from tspdkit.neural.tasks.svrp import StochasticTask
from tspdkit.neural.tasks.tsp import TourTask
from tspdkit.neural.tasks.tspd import DroneTask

TASKS: dict[str, type[Task]] = {
    task.name: task
    for task in (
        CapacityTask,
        DroneTask,
        FleetTask,
        SchedulerTask,
        StochasticTask,
        TimeWindowTask,
        TourTask,
    )
}
