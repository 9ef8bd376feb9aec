"""Shortest tours, with a proof, on NetworkX and OSMnx graphs, matrices and map files."""

from ._errors import GraphTSPError, InputError, LimitError, NoTourError, UsageError
from ._networkx import method, traveling_salesman_problem
from ._solve import Leg, Tour, solve

__all__ = [
    "GraphTSPError",
    "InputError",
    "Leg",
    "LimitError",
    "NoTourError",
    "Tour",
    "UsageError",
    "method",
    "solve",
    "traveling_salesman_problem",
]
