"""SurPyval's and reliability's choice among the service's families, as the best one's name."""

import surpyval
from reliability.Fitters import Fit_Everything

from benchmarks.peers import serve

FAMILIES = ["Weibull", "LogNormal", "LogLogistic", "Exponential", "Normal", "Logistic", "Gumbel"]
# reliability has no logistic distribution, so it is left with six.
OTHERS = [
    *("Weibull_3P", "Weibull_Mixture", "Weibull_CR", "Weibull_DS", "Gamma_2P", "Gamma_3P"),
    *("Lognormal_3P", "Loglogistic_3P", "Exponential_2P", "Beta_2P"),
]
PLOTS = ("histogram_plot", "PP_plot", "probability_plot", "best_distribution_probability_plot")


def surpyval_best(failures: list[float], suspensions: list[float], all_its_own: bool) -> str:
    flags = [0] * len(failures) + [1] * len(suspensions)
    return surpyval.fit_best(
        failures + suspensions, flags, include=None if all_its_own else FAMILIES
    ).dist.name


def reliability_best(failures: list[float], suspensions: list[float], all_its_own: bool) -> str:
    quiet = {f"show_{plot}": False for plot in PLOTS}
    found = Fit_Everything(
        failures,
        suspensions or None,
        exclude=None if all_its_own else OTHERS,
        sort_by="AICc",
        print_results=False,
        **quiet,
    )
    return found.best_distribution_name


if __name__ == "__main__":
    serve(globals())
