// Calls the subjects that 0.1.0 lacked, and prints what test_clients expects.
import * as lifetest from "./generated/index";

declare const process: { argv: string[] };

async function main(basePath: string): Promise<void> {
  const client = new lifetest.Configuration({ basePath });
  const life = new lifetest.LifeApi(client);
  const field = new lifetest.FieldApi(client);

  const decades = { failures: [100, 1000, 10000] };
  const fit = await life.fitLife({ lifeFitRequest: { sample: decades, distribution: "lognormal" } });
  console.log(Math.round(fit.scale!.estimate!));

  const batch = await life.fitLifeBatch({
    lifeBatchRequest: { lots: [{ sample: decades }], distribution: "exponential" },
  });
  console.log(Math.round(batch.results[0].fit!.meanLife.estimate!));

  const sample = { failures: [10, 30], suspensions: [60], suspensionCounts: [16] };
  const { steps } = await life.estimateNonparametric({ nonparametricRequest: { sample } });
  console.log(Math.round(18 * steps[1].estimate!));

  const { forecasts } = await field.forecastFailures({
    forecastRequest: { sample, distribution: "exponential", horizons: [100] },
  });
  console.log(Math.round(100 * forecasts[0].failures.estimate!));

  const systems = [[10, 40, 70], [55]].map((repairTimes) => ({ repairTimes, end: 100 }));
  const repairs = await field.analyseRepairs({ repairsRequest: { systems } });
  console.log(Math.round(repairs.meanCumulative[3].estimate!));

  const units = [10, 5, 6].map((loss) => ({
    times: [0, 1000, 2000],
    values: [100, 100 - loss, 100 - 2 * loss],
  }));
  const paths = await new lifetest.DegradationApi(client).fitDegradationPaths({
    degradationPathsRequest: { units, endPoint: 70 },
  });
  console.log(Math.round(paths.units[0].crossingTime!));

  const profile = [1, 2].map((stress) => ({ end: 100 * stress, stresses: [stress] }));
  const accelerated = await new lifetest.AcceleratedApi(client).fitAccelerated({
    acceleratedRequest: {
      relationships: ["inverse_power"],
      knownSlopes: [-2],
      distribution: "exponential",
      levels: [{ stresses: [], steps: profile, sample: { failures: [50, 150] } }],
      useStresses: [1],
    },
  });
  console.log(Math.round(accelerated.use!.meanLife.estimate!));

  const switching = await new lifetest.SamplingApi(client).getNextSeverity({
    switchingRequest: { decisions: ["reject", "reject"] },
  });
  console.log(switching.severity);

  const asCsv = life.withPreMiddleware(async ({ url, init }) => ({ url: `${url}?format=csv`, init }));
  const table = await asCsv.fitLifeBatchRaw({ lifeBatchRequest: { lots: [{ sample: decades }] } });
  const lines = (await table.raw.text()).trim().split("\r\n");
  console.log(lines.map((line) => line.split(",")[1]).join(" "));
}

main(process.argv[2]);
