"""Orders a day's stops with OR-Tools' guided local search. If it finds no tour, the order stays as listed.

Arguments: the matrix of seconds, the stop list, the list to write,
and the departure, the service time and the time limit in seconds.
"""

import csv
import math
import sys

from ortools.constraint_solver import pywrapcp, routing_enums_pb2  # type: ignore[import-not-found]

WEEK = 7 * 24 * 3600 * 1000


def order(
    seconds: list[list[float]], stops: list[dict[str, str]], depart: int, service: int, limit: float
) -> list[int]:
    manager = pywrapcp.RoutingIndexManager(len(stops), 1, 0)
    model = pywrapcp.RoutingModel(manager)
    costs = [[math.ceil(1000 * leg) for leg in row] for row in seconds]
    times = [[leg + (1000 * service if i else 0) for leg in row] for i, row in enumerate(costs)]
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(costs))
    model.AddDimension(model.RegisterTransitMatrix(times), WEEK, WEEK, False, "time")
    clock = model.GetDimensionOrDie("time")
    clock.CumulVar(model.Start(0)).SetValue(1000 * depart)
    for i, stop in enumerate(stops):
        if i and stop["latest"]:
            clock.CumulVar(manager.NodeToIndex(i)).SetRange(
                1000 * int(stop["earliest"]), 1000 * int(stop["latest"])
            )
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    search.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.time_limit.FromMilliseconds(int(1000 * limit))
    solution = model.SolveWithParameters(search)
    if solution is None:  # Insertion gives up at once on some days.
        by_deadline = sorted(range(1, len(stops)), key=lambda i: float(stops[i]["latest"] or "inf"))
        first = model.ReadAssignmentFromRoutes([by_deadline], True)
        solution = first and model.SolveFromAssignmentWithParameters(first, search)
    if solution is None:
        return list(range(len(stops)))
    visited, at = [], model.Start(0)
    while not model.IsEnd(at):
        visited.append(manager.IndexToNode(at))
        at = solution.Value(model.NextVar(at))
    return visited


def main(matrix: str, listed: str, ordered: str, depart: str, service: str, limit: str) -> None:
    with open(matrix, newline="") as file:
        rows = list(csv.reader(file))[1:]
    with open(listed, newline="") as file:
        by_id = {stop["id"]: stop for stop in csv.DictReader(file)}
    stops = [by_id[row[0]] for row in rows]
    seconds = [[float(cell) for cell in row[1:]] for row in rows]
    with open(ordered, "w", newline="") as file:
        writer = csv.DictWriter(file, list(stops[0]))
        writer.writeheader()
        writer.writerows(stops[i] for i in order(seconds, stops, int(depart), int(service), float(limit)))


main(*sys.argv[1:])
