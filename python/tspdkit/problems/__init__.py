"""Instances, solutions and their evaluators, which share no code with Julia."""

from tspdkit.problems.arrays import create
from tspdkit.problems.instance import Activity, Instance, Json, Payload, Solution
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.registry import build, problem_type, problem_types
from tspdkit.problems.result import Result
from tspdkit.problems.stops import Stops
from tspdkit.problems.travel import Travel

__all__ = [
    "Activity",
    "Instance",
    "Json",
    "Parameters",
    "Payload",
    "Result",
    "Solution",
    "Stops",
    "Travel",
    "build",
    "create",
    "problem_type",
    "problem_types",
]
