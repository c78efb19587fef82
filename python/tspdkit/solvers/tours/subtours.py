"""The integer program of Dantzig, Fulkerson and Johnson, with its cuts added as they are needed."""

import time
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspdkit.errors import EngineError, spell
from tspdkit.problems.stops import Floats

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult
    from scipy.sparse import coo_array, csr_matrix

Mask = NDArray[np.bool_]

INCUMBENT_COST = 1e7  # costs are scaled to this, since HiGHS's tolerances are absolute
SLACK = 1e-3
OUT_OF_TIME = 1  # scipy's status


class Cut(NamedTuple):
    """A tour has at most `most` edges that lie within `nodes` or are `teeth`."""

    nodes: Mask
    teeth: NDArray[np.intp]  # each as tail * N + head
    most: int


def _subtour(nodes: Mask) -> Cut:
    smaller = nodes if 2 * nodes.sum() <= len(nodes) else ~nodes
    return Cut(smaller, np.empty(0, np.intp), max(0, smaller.sum() - 1))


def _thin_cuts(weights: Floats) -> Iterator[Mask]:
    """The cuts lighter than 2 that Stoer and Wagner's phases meet, the lightest among them."""
    members = np.eye(len(weights), dtype=bool)
    while len(weights) > 1:
        attached, order = np.zeros(len(weights)), [0]
        for _ in range(len(weights) - 1):
            attached += weights[order[-1]]
            attached[order[-1]] = -np.inf
            order.append(int(attached.argmax()))
        *_, kept, merged = order
        if attached[merged] < 2 - SLACK:
            yield members[merged].copy()
        members[kept] |= members[merged]
        weights[kept] += weights[merged]
        weights[:, kept] += weights[:, merged]
        members = np.delete(members, merged, 0)
        weights = np.delete(np.delete(weights, merged, 0), merged, 1)


class SubtourModel:
    """A variable for each edge, or for each arc if the times are asymmetric."""

    def __init__(self, times: Floats, incumbent: list[int], deadline: float) -> None:
        self.size, self.incumbent, self.deadline = len(times), incumbent, deadline
        self.symmetric = np.array_equal(times, times.T)
        length = times[incumbent[:-1], incumbent[1:]].sum()
        usable = (times <= length) & ~np.eye(self.size, dtype=bool)
        self.tails, self.heads = np.nonzero(np.triu(usable) if self.symmetric else usable)
        self.costs = times[self.tails, self.heads] / (length or 1.0) * INCUMBENT_COST
        self.solved = length == 0 or self.size < 3 + self.symmetric
        self.cuts = [_subtour(np.arange(self.size) == 0)]  # harmless, and never an empty matrix

    def optimal_tour(self) -> list[int] | None:
        """A closed tour from node 0, or None if the deadline comes first."""
        try:
            self._tighten_relaxation()
            return self.incumbent if self.solved else self._branch()
        except TimeoutError:
            return None

    def _tighten_relaxation(self) -> None:
        """Cut the linear program, and drop the edges that no better tour can use."""
        while not self.solved:
            relaxed = self._optimise(integral=False)
            gap = INCUMBENT_COST - relaxed.fun
            self.solved = gap <= SLACK
            was_cut = self._add_cuts(relaxed.x)
            kept = relaxed.lower.marginals <= gap + SLACK
            self.tails, self.heads = self.tails[kept], self.heads[kept]
            self.costs = self.costs[kept]
            if not was_cut:
                return

    def _branch(self) -> list[int]:
        while (found := self._optimise(integral=True)).fun < INCUMBENT_COST - SLACK:
            if not self._add_cuts(found.x.round()):
                return self._walk(found.x > 0.5)
        return self.incumbent

    def _optimise(self, *, integral: bool) -> "OptimizeResult":
        from scipy.optimize import linprog
        from scipy.sparse import csr_array

        if (seconds := self.deadline - time.perf_counter()) <= 0:
            raise TimeoutError
        degrees = self._degree_rows()
        outcome = linprog(
            self.costs,
            A_ub=csr_array(np.array([self._counted(cut) for cut in self.cuts]), dtype=float),
            b_ub=[cut.most for cut in self.cuts],
            A_eq=degrees,
            b_eq=np.full(degrees.shape[0], 2 if self.symmetric else 1),
            bounds=(0, 1),
            integrality=int(integral),
            options={"time_limit": seconds, "mip_rel_gap": 0, "presolve": integral},
        )
        if outcome.status == OUT_OF_TIME:
            raise TimeoutError
        if not outcome.success:
            remedy = spell("tour", "search")
            raise EngineError(f"HiGHS found no tour; try {remedy}. {outcome.message}")
        return outcome

    def _degree_rows(self) -> "coo_array":
        from scipy.sparse import coo_array

        offset = 0 if self.symmetric else self.size  # arcs in are counted apart from arcs out
        rows = np.concatenate([self.tails, self.heads + offset])
        columns = np.tile(np.arange(len(self.costs)), 2)
        shape = (self.size + offset, len(self.costs))
        return coo_array((np.ones(len(rows)), (rows, columns)), shape)

    def _counted(self, cut: Cut) -> Mask:
        within = cut.nodes[self.tails] & cut.nodes[self.heads]
        return within | np.isin(self.tails * self.size + self.heads, cut.teeth)

    def _add_cuts(self, values: Floats) -> bool:
        """Add the cuts that `values` violate, and say whether there were any."""
        violated = {
            (cut.nodes.tobytes(), cut.most): cut
            for cut in (*self._subtours(values), *self._blossoms(values))
            if values[self._counted(cut)].sum() > cut.most + SLACK
        }
        self.cuts += violated.values()
        return bool(violated)

    def _subtours(self, values: Floats) -> Iterator[Cut]:
        """The pieces of the solution or, if it is connected, the sets that too little leaves."""
        pieces = self._pieces(values > SLACK)
        if len(pieces) == 1:
            weights = np.zeros((self.size, self.size))
            weights[self.tails, self.heads] = values
            pieces = list(_thin_cuts(weights + weights.T))
        return map(_subtour, pieces)

    def _blossoms(self, values: Floats) -> Iterator[Cut]:
        """Edmonds's inequality, for each piece of fractional edges that an odd number leave."""
        whole = values > 1 - SLACK
        for handle in self._pieces((values > SLACK) & ~whole):
            leaving = whole & (handle[self.tails] != handle[self.heads])
            teeth = self.tails[leaving] * self.size + self.heads[leaving]
            if len(teeth) % 2:
                yield Cut(handle, teeth, handle.sum() + len(teeth) // 2)

    def _pieces(self, chosen: Mask) -> list[Mask]:
        from scipy.sparse.csgraph import connected_components

        _, labels = connected_components(self._graph(chosen), directed=False)
        return [labels == label for label in np.flatnonzero(np.bincount(labels) > 1)]

    def _walk(self, chosen: Mask) -> list[int]:
        from scipy.sparse.csgraph import depth_first_order

        order, _ = depth_first_order(self._graph(chosen), 0, directed=not self.symmetric)
        return [*order.tolist(), 0]

    def _graph(self, chosen: Mask) -> "csr_matrix":
        from scipy.sparse import csr_matrix

        ends = (self.tails[chosen], self.heads[chosen])
        return csr_matrix((np.ones(len(ends[0])), ends), (self.size, self.size))
