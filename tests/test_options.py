import inspect
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
import pytest
import typer

from tspdkit.cli.options import with_options
from tspdkit.errors import InputError, speaking, spell
from tspdkit.options import POSITIVE, Bounds, Options, keywords, parse


@dataclass(frozen=True, kw_only=True)
class Trip(Options):
    top_speed: Annotated[float | None, "How fast.", POSITIVE] = None
    reach: Annotated[float, "How far.", Bounds(0, finite=False)] = 1.0
    seats: Annotated[int, "How many.", Bounds(1, 9)] = 2
    seed: Annotated[int, "Which.", Bounds(0)] = 0
    roof: Annotated[bool, "Whether covered."] = False
    fuel: Annotated[Literal["oil", "sun"] | None, "What drives it."] = None
    log: Annotated[Path | str | None, "Where it is noted."] = None
    columns: Annotated[Mapping[str, str] | None, "Titles."] = None


@dataclass(frozen=True)
class Logbook:
    title: str
    trips: list[int] = field(default_factory=list)


@pytest.mark.parametrize(
    "options",
    [
        {"top_speed": np.float32(2), "seats": np.int8(9), "roof": np.True_, "fuel": np.str_("sun")},
        {"top_speed": Fraction(1, 2), "reach": math.inf, "seed": 2**70, "log": Path("a")},
    ],
)
def test_any_kind_of_number_is_taken(options):
    assert vars(Trip(**options)).items() >= options.items()


@pytest.mark.parametrize(
    ("name", "value", "wanted"),
    [
        ("top_speed", 0, "finite and above 0, not 0"),
        ("top_speed", math.inf, "finite and above 0, not inf"),
        ("top_speed", "3", "a number, not '3'"),
        ("reach", math.nan, "at least 0, not nan"),
        ("seats", 10, "at least 1 and at most 9, not 10"),
        ("seats", 2.5, "a whole number, not 2.5"),
        ("seats", None, "a whole number, not None"),
        ("roof", 1, "true or false, not 1"),
        ("fuel", "coal", "one of oil, sun, not 'coal'"),
    ],
)
def test_a_refusal_names_the_option_as_its_user_would(name, value, wanted):
    with pytest.raises(InputError, match=f"^`{name}` must be {wanted}$"):
        Trip(**{name: value})
    flag = name.replace("_", "-")
    with speaking("flags"), pytest.raises(InputError, match=f"^--{flag} must be {wanted}$"):
        Trip(**{name: value})


@pytest.mark.parametrize(
    ("option", "keyword", "flag"),
    [
        (("problem", "tsp"), "problem='tsp'", "--problem tsp"),
        (("any_span", True), "any_span=True", "--any-span"),
        (("loops", False), "loops=False", "--no-loops"),
        (("first", 1), "first=1", "--first 1"),
        (("columns", {"x": "E"}), "columns={'x': 'E'}", "--column x=E"),
    ],
)
def test_an_option_is_spelt_with_its_value(option, keyword, flag):
    with speaking("flags"):
        assert spell(*option) == flag
    assert spell(*option) == keyword


def test_text_is_converted_only_on_request():
    given = {"seats": "3", "roof": "True", "reach": "1e-3", "top_speed": 2}
    assert parse(Trip, given, text=True) == Trip(seats=3, roof=True, reach=0.001, top_speed=2.0)
    with pytest.raises(InputError, match="the setting seats must be a whole number, not '3'"):
        parse(Trip, given, noun="setting")


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({}, "needs the key title"),
        ({"title": 1}, "the key title must be text, not 1"),
        ({"title": "", "trip": []}, "unknown key 'trip'; choose from title, trips"),
        ({"title": "", "trips": [1, "2"]}, r"the key trips: Expected `int`, got `str`.*\[1\]"),
    ],
)
def test_a_document_is_checked_whole(fields, cause):
    with pytest.raises(InputError, match=cause):
        parse(Logbook, fields)


def test_a_public_function_shows_its_keywords_and_refuses_others():
    @keywords(Trip)
    def travel(to, **options):
        """Go."""
        return to, Trip.among(options)

    assert travel(to="Oslo", seats=3) == ("Oslo", Trip(seats=3))
    assert "seats: int = 2" in str(inspect.signature(travel))
    assert "seats: How many." in travel.__doc__
    with pytest.raises(InputError, match="unknown option 'seat'; choose from top_speed"):
        travel("Oslo", seat=3)


def test_a_mapping_is_a_repeated_flag():
    seen = []

    def command(*, trip: Trip):
        seen.append(trip.columns)

    app = typer.Typer()
    app.command()(with_options(command))
    app(["--column", "x=East = 1", "--column", "y=N"], standalone_mode=False)
    app([], standalone_mode=False)
    assert seen == [{"x": "East = 1", "y": "N"}, None]
    with pytest.raises(InputError, match="--column gives x twice"):
        app(["--column", "x=E", "--column", "x=N"], standalone_mode=False)
