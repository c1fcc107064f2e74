"""Calls the subjects that 0.1.0 lacked, and prints what test_clients expects."""

import sys

from lifetest_client import Client, models
from lifetest_client.api.accelerated import fit_accelerated
from lifetest_client.api.degradation import fit_degradation_paths
from lifetest_client.api.field import analyse_repairs, forecast_failures
from lifetest_client.api.life import estimate_nonparametric, fit_life, fit_life_batch
from lifetest_client.api.sampling import get_next_severity

client = Client(base_url=sys.argv[1])
exponential = models.Distribution.EXPONENTIAL

decades = models.Sample(failures=[100, 1000, 10000])
request = models.LifeFitRequest(sample=decades, distribution=models.Distribution.LOGNORMAL)
print(round(fit_life.sync(client=client, body=request).scale.estimate))

request = models.LifeBatchRequest(lots=[models.Lot(sample=decades)], distribution=exponential)
print(round(fit_life_batch.sync(client=client, body=request).results[0].fit.mean_life.estimate))

fleet = models.Sample(failures=[10, 30], suspensions=[60], suspension_counts=[16])
request = models.NonparametricRequest(sample=fleet)
print(round(18 * estimate_nonparametric.sync(client=client, body=request).steps[1].estimate))

request = models.ForecastRequest(sample=fleet, distribution=exponential, horizons=[100])
(forecast,) = forecast_failures.sync(client=client, body=request).forecasts
print(round(100 * forecast.failures.estimate))

systems = [models.RepairedSystem(repair_times=times, end=100) for times in ([10, 40, 70], [55])]
request = models.RepairsRequest(systems=systems)
print(round(analyse_repairs.sync(client=client, body=request).mean_cumulative[3].estimate))

units = [
    models.DegradationUnit(times=[0, 1000, 2000], values=[100, 100 - loss, 100 - 2 * loss])
    for loss in (10, 5, 6)
]
request = models.DegradationPathsRequest(units=units, end_point=70)
print(round(fit_degradation_paths.sync(client=client, body=request).units[0].crossing_time))

steps = [models.StressStep(end=100 * stress, stresses=[stress]) for stress in (1, 2)]
request = models.AcceleratedRequest(
    relationships=[models.StressRelationship.INVERSE_POWER],
    known_slopes=[-2],
    distribution=models.LifeDistribution.EXPONENTIAL,
    levels=[models.StressLevel(stresses=[], steps=steps, sample=models.Sample(failures=[50, 150]))],
    use_stresses=[1],
)
print(round(fit_accelerated.sync(client=client, body=request).use.mean_life.estimate))

request = models.SwitchingRequest(decisions=[models.LotOutcome.REJECT] * 2)
print(get_next_severity.sync(client=client, body=request).severity)

lots = models.LifeBatchRequest(lots=[models.Lot(sample=decades)])
response = client.get_httpx_client().post("/v1/life/fit-batch?format=csv", json=lots.to_dict())
print(*(line.split(",")[1] for line in response.raise_for_status().text.splitlines()))
