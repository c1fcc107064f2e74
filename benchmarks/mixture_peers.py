"""SurPyval's and reliability's Weibull mixtures, as [fraction, scale, shape, scale, shape]."""

import surpyval
from reliability.Fitters import Fit_Weibull_DS, Fit_Weibull_Mixture

from benchmarks.peers import serve

QUIET = {"show_probability_plot": False, "print_results": False}


def surpyval_fit(model: str, failures: list[float], suspensions: list[float]) -> list[float]:
    data = {"x": failures + suspensions, "c": [0] * len(failures) + [1] * len(suspensions)}
    if model == "defective_fraction":
        fit = surpyval.Weibull.fit(**data, lfp=True)
        return [fit.lfp_p, *fit.params]
    fit = surpyval.MixtureModel(dist=surpyval.Weibull, m=2)
    fit.fit(**data)
    return [fit.w[0], *fit.params.ravel()]


def reliability_fit(model: str, failures: list[float], suspensions: list[float]) -> list[float]:
    data = {"failures": failures, "right_censored": suspensions or None, **QUIET}
    if model == "defective_fraction":
        fit = Fit_Weibull_DS(**data)
        return [fit.DS, fit.alpha, fit.beta]
    fit = Fit_Weibull_Mixture(**data)
    return [fit.proportion_1, fit.alpha_1, fit.beta_1, fit.alpha_2, fit.beta_2]


if __name__ == "__main__":
    serve(globals())
