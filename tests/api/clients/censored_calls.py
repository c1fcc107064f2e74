"""Fits the samples of its argument through the client of 0.1.0, whose enums take no new value."""

import json
import sys

from lifetest_client import Client, models
from lifetest_client.api.accelerated import fit_accelerated
from lifetest_client.api.weibull import fit_weibull, fit_weibull_batch

client = Client(base_url=sys.argv[1])
samples = [models.Sample.from_dict(sample) for sample in json.loads(sys.argv[2])]

alone = [
    fit_weibull.sync(client=client, body=models.WeibullFitRequest(sample=sample))
    for sample in samples
]
batch = models.WeibullBatchRequest(lots=[models.Lot(sample=sample) for sample in samples])
together = [one.fit for one in fit_weibull_batch.sync(client=client, body=batch).results]

levels = [
    models.StressLevel(stresses=[stress], sample=sample) for stress, sample in enumerate(samples, 1)
]
request = models.AcceleratedRequest(
    relationships=[models.StressRelationship.INVERSE_POWER], levels=levels, use_stresses=[0.5]
)
accelerated = fit_accelerated.sync(client=client, body=request)

shapes = [fit.shape.to_dict() for fit in alone + together]
print(json.dumps({"shapes": shapes, "failure_count": accelerated.failure_count}))
