"""Calls each subject through the generated Python client, and prints what test_clients expects."""

import json
import sys
from io import BytesIO
from pathlib import Path

from lifetest_client import Client, models
from lifetest_client.api.accelerated import fit_accelerated
from lifetest_client.api.files import read_life_data_file
from lifetest_client.api.reports import plot_weibull_fit
from lifetest_client.api.sampling import design_sampling_plan
from lifetest_client.api.tables import get_median_ranks
from lifetest_client.api.thermal import analyse_thermal_endurance
from lifetest_client.api.weibull import fit_weibull, fit_weibull_batch
from lifetest_client.types import File

client = Client(base_url=sys.argv[1])

request = models.WeibullFitRequest(sample=models.Sample(failures=[310, 455, 720]))
fit = fit_weibull.sync(client=client, body=request)
print(round(fit.scale.lower), json.dumps(fit.location.lower))

lots = [models.Lot(id="lô 7", sample=models.Sample(failures=[-1]))]
batch = fit_weibull_batch.sync(client=client, body=models.WeibullBatchRequest(lots=lots))
print(batch.results[0].error.code)

levels = [
    models.StressLevel(stresses=[stress], sample=models.Sample(failures=failures))
    for stress, failures in ((1, [400, 800]), (2, [100, 200]))
]
relationships = [models.StressRelationship.INVERSE_POWER]
accelerated = models.AcceleratedRequest(relationships=relationships, levels=levels)
print(round(fit_accelerated.sync(client=client, body=accelerated).slopes[0].estimate))

design = models.SamplingDesignRequest(
    shape=2,
    rated_time=1000,
    acceptable=models.LotRequirement(percent_failed=1),
    rejectable=models.LotRequirement(percent_failed=6),
)
print(design_sampling_plan.sync(client=client, body=design).plan.sample_size)

groups = [
    models.AgeingGroup(temperature=180, times=[7410, 6610, 6170, 5500, 8910]),
    models.AgeingGroup(temperature=200, times=[3200, 2620, 2460, 2540, 3500]),
    models.AgeingGroup(temperature=220, times=[1100, 740, 720, 620, 910]),
]
thermal = models.ThermalRequest(groups=groups)
print(analyse_thermal_endurance.sync(client=client, body=thermal).statement)

print(len(get_median_ranks.sync(client=client, sample_size=3).ranks))

upload = File(BytesIO(Path(sys.argv[2]).read_bytes()))
print(read_life_data_file.sync(client=client, body=upload).request.lots[0].sample.failures[0])

picture = plot_weibull_fit.sync(client=client, body=request, format_=models.PlotFormat.PNG)
print(picture.payload.read()[1:4].decode())

tied = models.WeibullFitRequest(sample=models.Sample(failures=[5, 5]))
problem = fit_weibull.sync(client=client, body=tied)
print(problem.status, problem.code)
