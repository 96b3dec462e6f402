"""Times a Python peer: `peers.py TASK FILE` prints the seconds for a data set, then the answers."""

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from pymare.estimators import VarianceBasedLikelihoodEstimator
from statsmodels.stats.meta_analysis import combine_effects


def best_time(work: Callable[[], Any], runs: int = 5) -> tuple[float, Any]:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def reml(y: Any, v: Any) -> tuple[float, Any]:
    """All the data sets in one call. Only the fit is timed, without intervals or p-values."""
    estimator = VarianceBasedLikelihoodEstimator(method="reml", small_sample_correction="wald")
    y, v, intercept = np.ascontiguousarray(y.T), np.ascontiguousarray(v.T), np.ones((y.shape[1], 1))
    seconds, fit = best_time(lambda: estimator.fit(y, v, intercept).params_)
    return seconds, np.column_stack([fit["tau2"].ravel(), fit["fe_params"].ravel()])


def paule_mandel(y: Any, v: Any) -> tuple[float, Any]:
    """One call for each data set, which is all that statsmodels offers."""
    seconds, fits = best_time(
        lambda: [combine_effects(a, b, "pm") for a, b in zip(y, v, strict=True)], 3
    )
    return seconds, [(fit.tau2, fit.mean_effect_re) for fit in fits]


def main() -> None:
    task, path = sys.argv[1:]
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    sets = int(table[-1, 0]) + 1
    y, v = (table[:, column].reshape(sets, -1) for column in (1, 2))
    seconds, answers = {"reml": reml, "pm": paule_mandel}[task](y, v)
    print(seconds / sets, *np.ravel(answers))


if __name__ == "__main__":
    main()
