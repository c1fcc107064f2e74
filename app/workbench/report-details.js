// The free text of a report.

import * as field from "./fields.js";

const detail = (kind, name, more) => kind({ name, label: `detail.${name}`, ...more });
const line = (name, more) => detail(field.text, name, more);
const paragraph = (name, more) => detail(field.paragraph, name, more);

const OF_SOME = [
  line("property_name"),
  line("property_unit"),
  line("initial_value"),
  line("time_name"),
  line("time_unit"),
  detail(field.texts, "stress_names", { wide: true }),
];
const DETAILS = [
  line("title", { wide: true }),
  line("report_number"),
  line("date"),
  line("laboratory"),
  line("customer"),
  paragraph("material"),
  paragraph("specimens"),
  paragraph("test_method"),
  paragraph("conditions"),
  line("lot"),
  line("end_point"),
  ...OF_SOME,
  paragraph("notes", { wide: true }),
  line("prepared_by"),
  line("checked_by"),
  line("approved_by"),
];

export const detailsFor = (analysis) =>
  DETAILS.filter((each) => !OF_SOME.includes(each) || analysis.details.includes(each.name));
