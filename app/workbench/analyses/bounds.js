// The options that Weibull and accelerated fits share.

import * as field from "../fields.js";

export const boundOptions = () => [
  field.percentage({
    name: "confidence",
    label: "Confidence (%)",
    initial: "90",
    least: 1,
    required: true,
  }),
  field.choice({
    name: "sides",
    label: "Bounds",
    choices: { two_sided: "Two-sided", lower: "Lower only", upper: "Upper only" },
  }),
  field.percentages({
    name: "life_fractions",
    label: "B-lives (% failed)",
    blank: "10",
    hint: "Several, like 1; 10; 50",
  }),
];
