// The query options of /v1/files. They show their API names, which the service's messages use.

import * as field from "./fields.js";

export const readingOption = (kind, name, label, more = {}) =>
  kind({ name, label, showName: true, ...more });

export const columnOption = (name, label) => readingOption(field.text, name, label);

export const choiceOption = (name, label, choices) =>
  readingOption(field.choice, name, label, { choices: { "": "As the file shows", ...choices } });

export const commonReadingOptions = () => [
  columnOption("time_column", "Times"),
  columnOption("status_column", "Status"),
  readingOption(field.text, "failed_code", "Code of a failure"),
  readingOption(field.text, "suspended_code", "Code of a survivor"),
  columnOption("count_column", "Counts"),
  columnOption("mode_column", "Failure modes"),
  columnOption("entry_column", "Ages at entry"),
  columnOption("start_column", "Starts"),
  columnOption("end_column", "Ends"),
  choiceOption("start_end", "Starts and ends are", {
    interval: "interval: it failed between them",
    readings: "readings: the life is their difference",
    entry: "entry: ages under observation",
    dates: "dates: serial numbers of days",
  }),
  readingOption(field.text, "as_of", "Still in service on", { hint: "Like 2026-06-30" }),
  choiceOption("date_order", "Order in dates", {
    day_first: "day_first: 31/12/26",
    month_first: "month_first: 12/31/26",
    year_first: "year_first: 26/12/31",
  }),
  choiceOption("failure_counts", "Failures at a read-out", {
    new: "new: since the one before",
    cumulative: "cumulative: all so far",
    separate: "separate: of its own sample",
  }),
  choiceOption("layout", "Layout", {
    rows: "rows: one column of times",
    columns: "columns: one for each lot or level",
    block: "block: every number is a time",
  }),
  choiceOption("decimal", "Decimal mark", { point: "point: 1.5", comma: "comma: 1,5" }),
  choiceOption("delimiter", "Cell separator", {
    tab: "tab",
    semicolon: "semicolon",
    comma: "comma",
    bar: "bar",
    space: "space",
    single_column: "single column",
  }),
  readingOption(field.text, "encoding", "Encoding", { hint: "Like windows-1258" }),
  readingOption(field.text, "sheet", "Sheet", { hint: "Its name or number" }),
];
