"""The instances of Ha et al.: TSPLIB's layout, with the drone's figures in the header."""

from tspdkit.formats.keywords import Keywords
from tspdkit.problems import Parameters, Stops


def is_instance(file: Keywords) -> bool:
    return "DRONE_SPEED" in file


def read_instance(file: Keywords) -> Stops:
    table = file.by_node("NODE_COORD_SECTION", 3)
    if not set(table[:, 2]) <= {0, 1}:
        raise file.error("NODE_COORD_SECTION", "must end each line with 0, or 1 for truck only")
    parameters = Parameters(
        rules="fstsp",
        truck_metric="manhattan",
        truck_speed=file.number("TRUCK_SPEED"),
        drone_speed=file.number("DRONE_SPEED"),
        endurance=file.number("ENDURANCE", zero=True),
        launch=file.number("LAUNCH_TIME", zero=True),
        recovery=file.number("RETRIEVE_TIME", zero=True),
    )
    flyable = table[:, 2] == 0
    return Stops(name=file.source.name, points=table[:, :2], flyable=flyable, parameters=parameters)
