// The file routes and their query options, which show the API names that the manual uses.

import * as field from "./fields.js";

export const RELATIONSHIPS = ["arrhenius", "eyring", "inverse_power", "exponential"];

const option = (kind, name, more) => kind({ name, words: `file.${name}`, showName: true, ...more });
const texts = (...names) => names.map((name) => option(field.text, name));
const choice = (name, choices, more) =>
  option(field.choice, name, { choices, blank: "reading.as_shown", ...more });
const yesOrNo = (name) => choice(name, ["true", "false"], { table: "boolean" });

const cellOptions = () => [
  choice("date_order", ["day_first", "month_first", "year_first"]),
  choice("decimal", ["point", "comma"]),
  choice("delimiter", ["tab", "semicolon", "comma", "bar", "space", "single_column"]),
  ...texts("encoding", "sheet"),
];

const lifeOptions = () => [
  ...texts("time_column", "status_column", "failed_code", "suspended_code", "count_column"),
  ...texts("mode_column", "entry_column", "start_column", "end_column"),
  choice("start_end", ["interval", "readings", "entry", "dates"]),
  ...texts("as_of"),
  choice("failure_counts", ["new", "cumulative", "separate"]),
  choice("layout", ["rows", "columns", "block"]),
  ...cellOptions(),
];

export const stepOptions = () => [
  ...texts("end_column", "duration_column", "stress_columns"),
  ...cellOptions(),
];

// `name` finds the hint under the text box. The `pinned` options stand outside the fold.

export const lifeData = {
  name: "life",
  route: "v1/files/life-data",
  options: [...texts("lot_column"), ...lifeOptions()],
};

export const acceleratedData = {
  name: "accelerated",
  route: "v1/files/accelerated",
  pinned: ["relationships"],
  options: [
    option(field.choiceForEachStress, "relationships", {
      choices: RELATIONSHIPS,
      table: "relationship",
      blank: "relationship.by_default",
    }),
    ...texts("stress_columns", "temperature_column"),
    ...lifeOptions(),
  ],
};

export const thermalData = {
  name: "thermal",
  route: "v1/files/thermal",
  options: [
    choice("test_type", ["times", "proof", "non_destructive", "destructive"]),
    option(field.number, "end_point"),
    option(field.count, "specimens"),
    ...texts("temperature_column", "value_column", "specimen_column"),
    ...lifeOptions(),
  ],
};

export const warrantyData = {
  name: "warranty",
  route: "v1/files/warranty",
  pinned: ["age_limit"],
  options: [
    option(field.count, "age_limit"),
    choice("return_age", ["interval", "end"]),
    choice("return_headings", ["periods", "ages"]),
    yesOrNo("cumulative"),
    option(field.count, "oldest_age"),
    ...texts("period_column", "shipped_column"),
    ...cellOptions(),
  ],
};

export const repairsData = {
  name: "repairs",
  route: "v1/files/repairs",
  options: [
    ...texts("system_column", "time_column", "event_column", "repair_code", "end_code"),
    ...texts("count_column", "start_column", "end_column", "start_date", "as_of"),
    yesOrNo("between_repairs"),
    ...cellOptions(),
  ],
};

export const degradationData = {
  name: "degradation",
  route: "v1/files/degradation",
  pinned: ["end_point"],
  options: [
    option(field.number, "end_point"),
    ...texts("unit_column", "time_column", "value_column"),
    choice("layout", ["rows", "columns", "time_columns"]),
    ...cellOptions(),
  ],
};
