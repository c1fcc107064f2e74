// Every analysis, under the question that it answers. One is described by:
//
//   name          finds its texts: NAME.title, NAME.purpose, and NAME.ask for leads to it
//   route         where its request goes
//   data          the format of its file, from file-formats.js; none if it takes no data
//   takesOneLot   whether it takes one `sample` of the `lots` that were read
//   options       its fields; `moreOptions` stand in a fold, and `plotOptions` under the plot
//   details       its report's details, beside those of every report
//   examples      each a `name`, which is also its file's, with texts for `options` and `readingOptions`
//   lotOptions(lots)                the fields that it needs for each lot
//   callFor(body)                   what to change in the call {route, body}
//   present(answer, request)        {headline, remarks, figures, graphs, leads, remedies, workings};
//                                   with `graphs` there is a plot and a report
//   afterRefusal(problem, request)  {graphs, leads}

import { accelerated, stepStress, qualification } from "./accelerated.js";
import { paths } from "./degradation.js";
import { forecast, repairs, warranty } from "./field.js";
import { characteristics, fit, goodness } from "./fit.js";
import { comparison, mixture, modes, nonparametric, ranking } from "./life.js";
import { decision, demonstration, design, operating, plan, switching } from "./sampling.js";
import { thermal, thermalDegradation } from "./thermal.js";

function complete({ options, moreOptions = [], ...analysis }) {
  const defaults = { plotOptions: [], details: ["time_name", "time_unit"] };
  return { ...defaults, ...analysis, options, moreOptions, fields: [...options, ...moreOptions] };
}

const asked = (...analyses) => analyses.map(complete);

export const QUESTIONS = {
  life: asked(fit, ranking, goodness, nonparametric, comparison, modes, mixture, characteristics),
  field: asked(forecast, warranty, repairs),
  stress: asked(accelerated, stepStress, qualification, paths),
  lot: asked(plan, design, decision, operating, switching, demonstration),
  heat: asked(thermal, thermalDegradation),
};

export const ANALYSES = Object.values(QUESTIONS).flat();
