"""Integer programs, solved by HiGHS on one thread and bounded in nodes, so that runs repeat."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Floats

# A variable's number and its coefficient.
Terms = Iterable[tuple[int, float]]


class Solution(NamedTuple):
    """The best values found, if any, and a proven lower bound on the cost."""

    values: Floats | None
    bound: float


class Program:
    """Variables from 0 up, linear constraints, and a cost to minimise."""

    def __init__(self) -> None:
        self._costs: list[float] = []
        self._uppers: list[float] = []
        self._whole: list[bool] = []
        self._limits: list[tuple[float, float]] = []
        self._starts = [0]
        self._variables: list[int] = []
        self._factors: list[float] = []

    def variable(self, cost: float = 0, upper: float = 1, *, whole: bool = False) -> int:
        self._costs.append(cost)
        self._uppers.append(upper)
        self._whole.append(whole)
        return len(self._costs) - 1

    def require(self, terms: Terms, least: float = -math.inf, most: float = math.inf) -> None:
        summed: dict[int, float] = {}
        for variable, factor in terms:
            summed[variable] = summed.get(variable, 0) + factor
        self._variables += summed
        self._factors += summed.values()
        self._starts.append(len(self._variables))
        self._limits.append((least, most))

    def minimise(self, nodes: int, start: Mapping[int, float] | None = None) -> Solution:
        """`start` gives some variables of a known solution, and the solver fills in the rest."""
        import highspy  # Most runs never solve a program.

        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = len(self._costs), len(self._limits)
        model.col_cost_, model.col_upper_ = self._costs, self._uppers
        model.col_lower_ = [0.0] * len(self._costs)
        model.row_lower_ = [least for least, _ in self._limits]
        model.row_upper_ = [most for _, most in self._limits]
        kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
        model.integrality_ = [kinds[whole] for whole in self._whole]
        matrix = model.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_, matrix.index_, matrix.value_ = self._starts, self._variables, self._factors
        solver = highspy.Highs()
        options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_max_nodes": nodes}
        for option, value in options.items():
            solver.setOptionValue(option, value)
        solver.passModel(model)
        if start:
            known = np.fromiter(start, np.int32), np.fromiter(start.values(), np.float64)
            solver.setSolution(len(start), *known)
        solver.run()
        if solver.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
            return Solution(None, -math.inf)
        return Solution(np.array(solver.getSolution().col_value), solver.getInfo().mip_dual_bound)
