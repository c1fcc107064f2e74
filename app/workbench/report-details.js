// The free text of a report.

import * as field from "./fields.js";

const line = (name, label, more) => field.text({ name, label, ...more });
const paragraph = (name, label, more) => field.paragraph({ name, label, ...more });

const DETAILS = [
  line("title", "Title", { wide: true }),
  line("report_number", "Report number"),
  line("date", "Date"),
  line("laboratory", "Laboratory"),
  line("customer", "Customer"),
  paragraph("material", "Material or product"),
  paragraph("specimens", "Specimens", { hint: "Form, dimensions and conditioning" }),
  paragraph("test_method", "Test method"),
  paragraph("conditions", "Test conditions"),
  line("lot", "Lot"),
  line("end_point", "What counts as failure"),
  line("property_name", "Property measured", { hint: "Such as tensile strength" }),
  line("property_unit", "Unit of the property"),
  line("initial_value", "Initial value of the property"),
  line("time_name", "What the values measure", { hint: "If not time: load, distance" }),
  line("time_unit", "Unit of the values", { hint: "Such as h or cycles" }),
  field.texts({
    name: "stress_names",
    label: "Names of the stresses",
    hint: "Like Temperature (°C); Voltage (kV)",
    wide: true,
  }),
  paragraph("notes", "Notes", { wide: true }),
  line("prepared_by", "Prepared by"),
  line("checked_by", "Checked by"),
  line("approved_by", "Approved by"),
];
const ONLY_FOR = {
  property_name: ["thermal"],
  property_unit: ["thermal"],
  initial_value: ["thermal"],
  time_name: ["weibull", "accelerated", "sampling"],
  time_unit: ["weibull", "accelerated", "sampling"],
  stress_names: ["accelerated"],
};

export const detailsFor = (analysis) =>
  DETAILS.filter(({ name }) => ONLY_FOR[name]?.includes(analysis.name) ?? true);
