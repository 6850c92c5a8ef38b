"""A Gaussian process for depth, whose variance and correlation follow the shore's features.

depth = shape × (a constant + a slow ratio + a bank profile) + roughness × (along-channel relief + local relief)

k(p, q) = C s(p) s(q) + Σ σⱼ² eⱼ(p) eⱼ(q) Mⱼ(r),   r² = Σ (f(p) - f(q))² / ℓ²

s is the envelope "shape", eⱼ a term's envelope, Mⱼ a Matérn correlation, and f the term's features, each with its own
length ℓ. Depths are in units of their mean. The notation follows Rasmussen and Williams (2006), chapters 4 and 5.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from reservoir_gis.compute.shore.features import Places
from reservoir_gis.compute.shore.matern import add_materns
from reservoir_gis.support.parallel import chunks, run_parallel
from reservoir_gis.support.progress import SILENT, Progress

# Each envelope is a product of powers of features: (the prior mean of the power, its spread).
ENVELOPES = {
    "shape": {
        "log distance": (1.0, 0.08),
        "log offshore": (-0.7, 0.25),
        "log torsion ratio": (0.1, 0.15),
        "log half width": (-0.2, 0.15),
        "log near heat distance": (0.3, 0.3),
        "log far heat distance": (0.3, 0.3),
        "log valley width": (0.0, 0.25),
        "log thickness": (0.1, 0.15),
        "log dam": (0.2, 0.15),
        "log known depth": (1.0, 0.4),
    },
    "roughness": {
        "log distance": (0.95, 0.2),
        "log offshore": (-0.75, 0.4),
        "log half width": (0.1, 0.3),
        "log known depth": (1.0, 0.4),
    },
}


@dataclass(frozen=True)
class Term:
    """A Matérn field (3/2 if `smooth`, else 1/2) under an envelope, with priors for its size and its lengths."""

    envelope: str
    size: float
    lengths: dict[str, float]
    smooth: bool = True


TERMS = (
    Term("shape", 0.2, {"position": 40}, smooth=False),
    Term("shape", 0.35, {"position": 15, "distance": 4, "root torsion": 3, "log half width": 1.7}),
    Term("roughness", 0.22, {"position": 6, "side": 1, "distance": 4}),
    Term("roughness", 0.22, {"position": 1.3}),
)
CONSTANT = 4.0  # the prior variance of the overall ratio of depth to shape, and of a free level
SIZE_SPREAD = 0.7
LENGTH_SPREAD = 0.6
TEMPERING = 2.0  # soundings on one line tell less about the gaps between lines than their number suggests
EVALUATIONS = 35

Key = tuple[str | int, str]
Parameters = dict[Key, float]


def priors(pinned: bool) -> dict[Key, tuple[float, float]]:
    """Return each parameter's mean and spread; sizes and lengths are logarithms. A mere boundary is trusted less."""
    found: dict[Key, tuple[float, float]] = {
        ("noise", "size"): (np.log(0.02), 1.0),
        ("noise", "shore"): (np.log(0.02), 1.2),
    }
    for name, powers in ENVELOPES.items():
        found |= {
            (name, feature): (mean, spread if pinned else 2 * spread + 0.1)
            for feature, (mean, spread) in powers.items()
        }
    for index, term in enumerate(TERMS):
        found[index, "size"] = np.log(term.size), SIZE_SPREAD
        found |= {(index, feature): (np.log(length), LENGTH_SPREAD) for feature, length in term.lengths.items()}
    return found


def _squared_distances(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return scipy.spatial.distance.cdist(a.reshape(len(a), -1), b.reshape(len(b), -1), "sqeuclidean")


@dataclass(frozen=True)
class Process:
    """The covariance of depths in units of their mean. Unless `pinned`, their level of reference is itself unknown."""

    parameters: Parameters
    pinned: bool

    def noises(self, places: Places) -> dict[str, np.ndarray]:
        """Return two variances (m,): one everywhere, and one near the shore, which may be drawn out of place."""
        reach = {"size": np.ones(len(places["distance"])), "shore": np.exp(-places["distance"] / 0.15)}
        return {name: share * np.exp(2 * self.parameters["noise", name]) for name, share in reach.items()}

    def noise(self, places: Places) -> np.ndarray:
        """Return the variance (m,) of a sounding's own error."""
        return np.sum(list(self.noises(places).values()), axis=0)

    def envelope(self, name: str, places: Places) -> np.ndarray:
        """Return exp(Σ power × log feature), (m,), which scales a term's standard deviation from place to place."""
        return np.exp(sum(self.parameters[name, feature] * places[feature] for feature in ENVELOPES[name]))

    def _amplitude(self, index: int, places: Places) -> np.ndarray:
        return self.envelope(TERMS[index].envelope, places) * np.exp(self.parameters[index, "size"])

    def _coordinates(self, index: int, places: Places) -> np.ndarray:
        scaled = [places[name] * np.exp(-self.parameters[index, name]) for name in TERMS[index].lengths]
        return np.column_stack([*scaled, 1e3 * places["pool"]])  # pools share only the constant

    def terms(self, a: Places, b: Places) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Yield two (len a, len b) for each term: the scaled distance r, and σ² e(a) e(b) exp(-r).

        The latter is the Matérn 1/2 covariance. For Matérn 3/2, r includes √3, and the covariance is that times 1 + r.
        """
        for index, term in enumerate(TERMS):
            factor = 3**0.5 if term.smooth else 1
            r = np.sqrt(_squared_distances(self._coordinates(index, a) * factor, self._coordinates(index, b) * factor))
            decay = np.exp(-np.minimum(r, 80))
            decay *= self._amplitude(index, a)[:, None]
            decay *= self._amplitude(index, b)
            yield r, decay

    def constant(self, a: Places, b: Places) -> np.ndarray:
        """Return the covariance (len a, len b) that comes of not knowing the overall ratio of depth to shape."""
        return np.outer(CONSTANT * self.envelope("shape", a), self.envelope("shape", b))

    @property
    def level_variance(self) -> float:
        """The variance of the level that depths are measured from, which a waterline fixes."""
        return 0.0 if self.pinned else CONSTANT

    def _length_weights(self, names: list[str]) -> np.ndarray:
        """Return 1 / ℓ² (terms, names), times 3 for Matérn 3/2; zero for a feature that a term does not have."""
        weights = np.zeros((len(TERMS), len(names)))
        for index, term in enumerate(TERMS):
            factor = 3 if term.smooth else 1
            for name in term.lengths:
                weights[index, names.index(name)] = factor * np.exp(-2 * self.parameters[index, name])
        return weights

    def _amplitudes(self, places: Places) -> np.ndarray:
        return np.array([self._amplitude(index, places) for index in range(len(TERMS))])

    def covariance(self, a: Places, b: Places, progress: Progress = SILENT) -> np.ndarray:
        """Return k(a, b), (len a, len b), without noise."""
        names = [*dict.fromkeys(name for term in TERMS for name in term.lengths), "pool"]  # "position" comes first
        widths = [a[name].shape[1] if a[name].ndim == 2 else 1 for name in names]
        weights = self._length_weights(names)
        if a["pool"].any() or b["pool"].any():
            weights[:, -1] = 1e6  # pools share only the constant
        weights = np.repeat(weights, widths, axis=1)
        smooth = np.array([float(term.smooth) for term in TERMS])
        left = np.column_stack([a[name] for name in names])
        right = np.ascontiguousarray(np.column_stack([b[name] for name in names]).T)
        amplitudes_a = self._amplitudes(a)
        amplitudes_b = self._amplitudes(b)
        shape_a = self.envelope("shape", a)
        shape_b = self.envelope("shape", b)
        total = np.empty((len(shape_a), len(shape_b)))

        def fill(part: slice) -> None:
            np.multiply.outer(CONSTANT * shape_a[part], shape_b, out=total[part])
            total[part] += self.level_variance
            amplitudes = np.ascontiguousarray(amplitudes_a[:, part])
            scratch = np.empty((2, len(shape_b)))
            add_materns(left[part], right, widths[0], weights, smooth, amplitudes, amplitudes_b, scratch, total[part])

        run_parallel(fill, chunks(len(left), 1000), progress)
        return total

    def variance(self, places: Places) -> np.ndarray:
        """Return k(p, p), (m,), without noise."""
        constant = CONSTANT * self.envelope("shape", places) ** 2 + self.level_variance
        return constant + sum(self._amplitudes(places) ** 2)


def default_process(pinned: bool, roughness: float = 1.0) -> Process:
    """Return the process at the means of its priors, with its relief `roughness` times as large."""
    parameters = {key: mean for key, (mean, _) in priors(pinned).items()}
    for index, term in enumerate(TERMS):
        if term.envelope == "roughness":
            parameters[index, "size"] += np.log(roughness)
    return Process(parameters, pinned)


def inverse_of(covariance: np.ndarray) -> tuple[np.ndarray, float]:
    """Return K⁻¹ (m, m) by Cholesky's factors, and log |K| / 2."""
    lower = scipy.linalg.cholesky(covariance, lower=True, check_finite=False)
    half = scipy.linalg.lapack.dpotri(lower, lower=1)[0]
    return half + np.tril(half, -1).T, float(np.log(np.diag(lower)).sum())


def negative_log_likelihood(
    process: Process, places: Places, depth: np.ndarray, floor: np.ndarray, apart: dict[str, np.ndarray]
) -> tuple[float, Parameters]:
    """Return L = yᵀK⁻¹y / 2 + log |K| / 2 for the depths y (m,), and its gradient.

    With α = K⁻¹y, ∂L/∂θ = tr((K⁻¹ - ααᵀ) ∂K/∂θ) / 2. `floor` (m, m) is added to K, and `apart` comes from
    `feature_distances`.
    """
    terms = list(process.terms(places, places))
    constant = process.constant(places, places)
    parts = [decay * (1 + r) if term.smooth else decay for term, (r, decay) in zip(TERMS, terms)]
    covariance = constant + sum(parts) + process.level_variance + np.diag(process.noise(places)) + floor
    inverse, half_log = inverse_of(covariance)
    weights = inverse @ depth
    sensitivity = inverse - np.outer(weights, weights)
    gradient: Parameters = {
        ("noise", name): np.diag(sensitivity) @ noise for name, noise in process.noises(places).items()
    }
    by_envelope = {"shape": np.einsum("ij,ij->i", sensitivity, constant), "roughness": np.zeros(len(depth))}
    for index, (term, part, (r, decay)) in enumerate(zip(TERMS, parts, terms)):
        rows = np.einsum("ij,ij->i", sensitivity, part)
        by_envelope[term.envelope] += rows
        gradient[index, "size"] = rows.sum()
        by_length = sensitivity * (1.5 * decay if term.smooth else 0.5 * decay / np.maximum(r, 1e-9))
        for name in term.lengths:
            inverse_square_length = np.exp(-2 * process.parameters[index, name])
            gradient[index, name] = np.einsum("ij,ij", by_length, apart[name]) * inverse_square_length
    gradient |= {
        (name, feature): by_envelope[name] @ places[feature] for name in ENVELOPES for feature in ENVELOPES[name]
    }
    return 0.5 * depth @ weights + half_log, gradient


def feature_distances(places: Places) -> dict[str, np.ndarray]:
    """Return the squared differences (m, m) in each feature that has a length. Seeking the lengths leaves them be."""
    return {name: _squared_distances(places[name], places[name]) for term in TERMS for name in term.lengths}


def estimate_hyperparameters(
    places: Places, depth: np.ndarray, pinned: bool, floor: np.ndarray, progress: Progress
) -> Process:
    """Return the maximum a posteriori process for depths (m,): of least L / TEMPERING + |θ - mean|² / 2 spread².

    `floor` (m, m) is the covariance of the errors that are known. The search is by L-BFGS-B, from the priors' means.
    """
    prior = priors(pinned)
    apart = feature_distances(places)
    steps = itertools.count()
    means, spreads = np.array(list(prior.values())).T

    def process_at(free: np.ndarray) -> Process:
        return Process(dict(zip(prior, means + spreads * free)), pinned)

    def cost(free: np.ndarray) -> tuple[float, np.ndarray]:
        progress.report(min(next(steps) / EVALUATIONS, 1))
        value, gradient = negative_log_likelihood(process_at(free), places, depth, floor, apart)
        slopes = np.array([gradient[key] for key in prior]) * spreads
        return value / TEMPERING + free @ free / 2, slopes / TEMPERING + free

    # A length may not shrink far: the bank profile would then ripple along the contours of distance.
    limits = [(-2.5 if isinstance(owner, int) and name not in ("size", "position") else -4, 4) for owner, name in prior]
    options = {"maxfun": EVALUATIONS, "gtol": 0.1}
    best = scipy.optimize.minimize(cost, np.zeros(len(means)), jac=True, bounds=limits, options=options)
    return process_at(best.x)
