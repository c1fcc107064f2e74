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
  columnOption("count_column", "Counts"),
  columnOption("start_column", "Interval starts"),
  columnOption("end_column", "Interval ends"),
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
