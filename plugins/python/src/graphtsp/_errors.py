"""The command's exit codes, as exceptions."""

import networkx as nx


class GraphTSPError(nx.NetworkXError):  # type: ignore[misc]
    """Any failure of graphtsp. Code that catches NetworkX's errors catches it too."""


class UsageError(GraphTSPError, ValueError):
    """An option is wrong."""


class InputError(GraphTSPError, ValueError):
    """The graph, a cost or a stop is wrong."""


class NoTourError(GraphTSPError):
    """No tour visits all the stops."""


class LimitError(GraphTSPError):
    """The time limit came before any tour, or before the proof that was required."""


BY_EXIT_CODE: dict[int, type[GraphTSPError]] = {2: UsageError, 3: InputError, 4: NoTourError, 5: LimitError}
