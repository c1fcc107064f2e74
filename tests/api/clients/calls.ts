// Calls each subject through the generated TypeScript client, and prints what test_clients expects.
import * as lifetest from "./generated/index";

declare const process: { argv: string[] };
declare function require(name: string): { readFileSync(path: string): Uint8Array<ArrayBuffer> };

async function main(basePath: string, file: string): Promise<void> {
  const client = new lifetest.Configuration({ basePath });
  const weibull = new lifetest.WeibullApi(client);

  const weibullFitRequest = { sample: { failures: [310, 455, 720] } };
  const fit = await weibull.fitWeibull({ weibullFitRequest });
  console.log(Math.round(fit.scale.lower!), fit.location.lower);

  const lots = [{ id: "lô 7", sample: { failures: [-1] } }];
  const batch = await weibull.fitWeibullBatch({ weibullBatchRequest: { lots } });
  console.log(batch.results[0].error!.code);

  const accelerated = await new lifetest.AcceleratedApi(client).fitAccelerated({
    acceleratedRequest: {
      relationships: [lifetest.StressRelationship.InversePower],
      levels: [
        { stresses: [1], sample: { failures: [400, 800] } },
        { stresses: [2], sample: { failures: [100, 200] } },
      ],
    },
  });
  console.log(Math.round(accelerated.slopes[0].estimate!));

  const design = await new lifetest.SamplingApi(client).designSamplingPlan({
    samplingDesignRequest: {
      shape: 2,
      ratedTime: 1000,
      acceptable: { percentFailed: 1 },
      rejectable: { percentFailed: 6 },
    },
  });
  console.log(design.plan.sampleSize);

  const groups = [
    { temperature: 180, times: [7410, 6610, 6170, 5500, 8910] },
    { temperature: 200, times: [3200, 2620, 2460, 2540, 3500] },
    { temperature: 220, times: [1100, 740, 720, 620, 910] },
  ];
  const thermal = new lifetest.ThermalApi(client);
  console.log((await thermal.analyseThermalEndurance({ thermalRequest: { groups } })).statement);

  console.log((await new lifetest.TablesApi(client).getMedianRanks({ sampleSize: 3 })).ranks.length);

  const body = new Blob([require("fs").readFileSync(file)]);
  const reading = await new lifetest.FilesApi(client).readLifeDataFile({ body });
  console.log(reading.request.lots[0].sample.failures![0]);

  const reports = new lifetest.ReportsApi(client);
  const picture = await reports.plotWeibullFit({ weibullFitRequest, format: "png" });
  console.log(await picture.slice(1, 4).text());

  try {
    await weibull.fitWeibull({ weibullFitRequest: { sample: { failures: [5, 5] } } });
  } catch (refusal) {
    const response = (refusal as lifetest.ResponseError).response;
    console.log(response.status, lifetest.ProblemFromJSON(await response.json()).code);
  }
}

main(process.argv[2], process.argv[3]);
