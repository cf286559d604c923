"""Adds up the scores of several seeds, and says how sure a figure taken from them is."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import NormalDist, fmean
from typing import Any, Optional

Score = dict[str, Any]

# Student's t at 97.5%, from one degree of freedom up. More seeds than these get the last, which is a little wide.
STUDENT_T = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.201, 2.179, 2.160, 2.145, 2.131]


@dataclass(frozen=True)
class Pool:
    """One score for each seed."""

    scores: Sequence[Score]

    def total(self, *path: str) -> int:
        def follow(value: Any) -> int:
            for key in path:
                value = value.get(key, {})
            return int(value or 0)

        return sum(map(follow, self.scores))

    def by_wagons(self, field: str) -> float:
        return float(sum(score["wagons"] * score[field] for score in self.scores)) / self.total("wagons")

    def without(self, index: Optional[int]) -> "Pool":
        return Pool([score for place, score in enumerate(self.scores) if place != index])

    @property
    def first_five(self) -> "Pool":
        return Pool([score["warm_up"]["first_five"] for score in self.scores])

    @property
    def violations(self) -> int:
        return self.total("stability", "violations")

    @property
    def warm_up_violations(self) -> int:
        return self.total("warm_up", "violations")

    @property
    def too_fast(self) -> float:
        return self.total("couplings", "overspeed") / self.total("cuts")

    @property
    def hard_in_1000_cuts(self) -> float:
        return 1000 * self.total("couplings", "hard") / self.total("cuts")

    @property
    def gap_m(self) -> float:
        return self.by_wagons("gap_m_per_wagon")

    @property
    def wagons_an_hour(self) -> float:
        return self.total("wagons") / float(sum(score["wagons"] / score["wagons_per_hour"] for score in self.scores))

    @property
    def stops_in_100_trains(self) -> float:
        return 100 * self.total("humping_stops") / self.total("trains")


def gap_at(too_fast: float, one: Pool, other: Pool) -> float:
    """A policy's gap at an overspeed rate, from its runs at two risks. Outside their rates it is the nearer run's.

    A margin moves the rate as a normal distribution's tail, and the gap about geometrically.
    """
    def sds(rate: float) -> float:
        return NormalDist().inv_cdf(min(max(rate, 1e-4), 1 - 1e-4))

    wary, bold = sorted([one, other], key=lambda pool: pool.too_fast)
    if sds(wary.too_fast) == sds(bold.too_fast):
        return min(wary.gap_m, bold.gap_m)
    share = min(max((sds(too_fast) - sds(wary.too_fast)) / (sds(bold.too_fast) - sds(wary.too_fast)), 0), 1)
    return math.pow(wary.gap_m, 1 - share) * math.pow(bold.gap_m, share)


def with_interval(measure: Callable[..., float], pools: Sequence[Pool], form: str) -> str:
    """A measure of pools of the same seeds, with its 95% interval by the jackknife. Each seed is another yard."""
    value, seeds = format(measure(*pools), form), len(pools[0].scores)
    if seeds < 2:
        return value
    others = [measure(*(pool.without(index) for pool in pools)) for index in range(seeds)]
    error = math.sqrt((seeds - 1) * fmean((each - fmean(others)) ** 2 for each in others))
    return f"{value} ± {STUDENT_T[min(seeds - 1, len(STUDENT_T)) - 1] * error:{form.lstrip('+')}}"
