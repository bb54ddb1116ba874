"""Lineup from Python: each function runs the ``lineup`` command of its name.

>>> result = lineup.solve(problem="location", maxSites=4, customers=towns)
>>> result.objective, result.tables["sites"]
>>> result.save("map.html")
"""

from ._answers import Comparison, Frontier, Recommendation, Result
from ._errors import Fault, InvalidInput, LineupError, LineupWarning
from ._questions import evaluate, explain, frontier, solve, sweep

__all__ = [
    "Comparison",
    "Fault",
    "Frontier",
    "InvalidInput",
    "LineupError",
    "LineupWarning",
    "Recommendation",
    "Result",
    "evaluate",
    "explain",
    "frontier",
    "solve",
    "sweep",
]
