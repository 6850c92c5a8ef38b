"""Choosing, within a budget, the groups of observations that take the most from a summed variance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import Progress


@dataclass(frozen=True)
class Candidates:
    """c groups of p observations: their covariances `within` (c, p, p), and their `link` (c, p, t) to t targets.

    `prior(group)` is (p, c × p): its covariance with all of them, before anything was observed. `known` (k, c × p) are
    the whitened covariances of what has been observed since.
    """

    within: np.ndarray
    link: np.ndarray
    prior: Callable[[int], np.ndarray]
    known: np.ndarray | None = None

    def conditioned(self, on_points: np.ndarray, on_targets: np.ndarray) -> "Candidates":
        """Return the candidates given k whitened observations, with the covariances (k, c × p) and (k, t)."""
        blocks = on_points.T.reshape(*self.within.shape[:2], -1)
        link = self.link - (on_points.T @ on_targets).reshape(self.link.shape)
        known = on_points if self.known is None else np.r_[self.known, on_points]
        return Candidates(self.within - blocks @ blocks.mT, link, self.prior, known)

    def gains(self) -> np.ndarray:
        """Return what each group (c,) would take from the targets' summed variance."""
        return np.einsum("cij,cji->c", np.linalg.inv(self.within), self.link @ self.link.mT)

    def observed(self, groups: Sequence[int]) -> tuple["Candidates", float]:
        """Return the candidates given those groups, and what they take from the summed variance."""
        size = self.within.shape[1]
        own = (size * np.array(groups)[:, None] + np.arange(size)).ravel()
        across = np.concatenate([self.prior(group) for group in groups])
        if self.known is not None:
            across = across - self.known[:, own].T @ self.known
        among = across[:, own]
        for place, group in zip(chunks(len(own), size), groups):
            among[place, place] = self.within[group]  # with its noise
        whitening = np.linalg.inv(np.linalg.cholesky(among))
        on_targets = whitening @ self.link[list(groups)].reshape(len(own), -1)
        return self.conditioned(whitening @ across, on_targets), float(np.sum(on_targets**2))


def _filled(
    start: Candidates, kept: list[int], lengths: np.ndarray, costs: np.ndarray, budget: float, progress: Progress
) -> tuple[float, list[int]]:
    """Return the gain and the groups: those kept, and then one by one the best for its cost that still fits."""
    state, gained = start.observed(kept) if kept else (start, 0.0)
    chosen = list(kept)
    while True:
        free = lengths <= budget - lengths[chosen].sum()
        free[chosen] = False
        if not free.any():
            return gained, chosen
        progress.report(lengths[chosen].sum() / budget)
        chosen.append(int(np.where(free, state.gains() / costs, -np.inf).argmax()))
        state, more = state.observed(chosen[-1:])
        gained += more


def best_within(
    start: Candidates, lengths: np.ndarray, costs: np.ndarray, budget: float, rounds: int, progress: Progress
) -> list[int]:
    """Return the groups whose `lengths` (c,) fit the budget and that gain most, each judged against its cost (c,).

    A greedy search spends its early choices badly, so in each round a few are given back and chosen again.
    """
    random = np.random.default_rng(0)
    gained, chosen = _filled(start, [], lengths, costs, budget, progress.part(0, 0.3))
    if not chosen:
        return chosen
    rounds = min(rounds, 20 * rounds // len(chosen))
    for step in range(rounds):
        progress.report(0.3 + 0.7 * step / rounds)
        kept = random.permutation(chosen)[: -int(random.integers(1, 4))].tolist()
        jitter = np.exp(random.normal(0, 0.15, len(costs)))
        new_gain, new_choice = _filled(start, kept, lengths, costs * jitter, budget, progress.muted())
        if new_gain > gained:
            gained = new_gain
            chosen = new_choice
    return chosen
