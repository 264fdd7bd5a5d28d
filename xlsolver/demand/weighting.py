"""Weighs a SKU's candidates by their past errors, and by their errors on the whole list.

The named constants were tuned on real sales, by what the orders cost (see docs/forecast.md).
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.demand.backtest import judged_span, recency_weights, sum_over_span
from xlsolver.demand.batches import SalesBatch
from xlsolver.demand.candidates import CandidateFamily
from xlsolver.demand.list_pattern import SHORTEST_LIST

# How soon an error fades from the weights.
_WEIGHT_MEMORY_IN_YEARS = 2.0
# How sharply errors decide the weights. At 0, all candidates would weigh the same.
_SHARPNESS = 0.8
# The list's errors count as so many of a SKU's own.
_PRIOR_ERROR_COUNT = 30
# No SKU adds more than this to a candidate's log error on the list, either way.
_LARGEST_VOTE = 1
# A SKU with fewer periods of sale has no say in the list's errors.
_FEWEST_SALES_TO_VOTE = 2


@dataclass(frozen=True)
class CandidateScores:
    """How the candidates did on the past of a batch.

    Attributes:
        log_errors: by (candidate, SKU), the log of the squared errors, less the SKU's mean of
            those logs. Below 0 is better than the average candidate.
        error_count: for each SKU, how many separate, recent errors that is worth.
        has_vote: the SKUs that sold often enough to tell the candidates apart.
    """

    log_errors: Floats
    error_count: Floats
    has_vote: Flags


def score_candidates(batch: SalesBatch, families: Iterable[CandidateFamily]) -> CandidateScores:
    """Scores the candidates in `families` by their errors over the cover of `batch`'s SKUs."""
    units_in_span = sum_over_span(batch, batch.units)
    known_in_span = sum_over_span(batch, batch.known)
    recency = recency_weights(batch, _WEIGHT_MEMORY_IN_YEARS)
    recency = np.where(known_in_span > 0, recency, 0.0)

    squared_errors = []
    for family in families:
        exposure_in_span = sum_over_span(batch, family.exposure)
        levels_before = family.levels[:-1]
        errors = levels_before * exposure_in_span[:, None] - units_in_span[:, None]
        # The sum over periods (p) of error² × recency, for each candidate (c) and SKU (s).
        squared_errors.append(np.einsum("pcs,pcs,ps->cs", errors, errors, recency))

    # Errors as small as rounding must not tell candidates apart, and 0 has no logarithm.
    rounding = 1e-12 * (units_in_span**2).sum(axis=0)
    log_errors = np.log(np.vstack(squared_errors) + rounding + 1e-300)

    # One division by the span gives the share of it that is known. The other allows for overlap.
    error_count = (recency * known_in_span).sum(axis=0) / judged_span(batch) ** 2
    sale_count = (batch.units > 0).sum(axis=0)
    return CandidateScores(
        log_errors=log_errors - log_errors.mean(axis=0),
        error_count=error_count / batch.periods_per_step,
        has_vote=sale_count >= _FEWEST_SALES_TO_VOTE,
    )


def list_prior(all_scores: list[CandidateScores]) -> Floats:
    """Each candidate's mean log error over the scores of all batches, as a single column.

    A short list is filled up with votes of 0, so that it counts for less.
    """
    votes = np.hstack([scores.log_errors[:, scores.has_vote] for scores in all_scores])
    votes = np.clip(votes, -_LARGEST_VOTE, _LARGEST_VOTE)
    voter_count = max(votes.shape[1], SHORTEST_LIST)
    return votes.sum(axis=1, keepdims=True) / voter_count


def candidate_weights(scores: CandidateScores, prior: Floats | None) -> Floats:
    """Each candidate's share of the blend, by (candidate, SKU). A SKU's shares add up to 1.

    Args:
        scores: of one batch.
        prior: from `list_prior`, or None to judge each SKU by its own errors alone.
    """
    evidence_against = scores.error_count * scores.log_errors
    if prior is not None:
        evidence_against = evidence_against + _PRIOR_ERROR_COUNT * prior
    merit = -_SHARPNESS * evidence_against
    # Measured from the best, so that the exponential cannot overflow.
    weights = np.exp(merit - merit.max(axis=0))
    return weights / weights.sum(axis=0)
