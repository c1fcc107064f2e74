// The document arrives as JSON. Its strings are placed as text and never evaluated.
#let report = json(bytes(sys.inputs.document))
#let accent = rgb("005a8d")
#let tint = rgb("eef2f5")
#let muted(body) = text(fill: rgb("555555"), body)
#let note(body) = text(size: 7.5pt, muted(body))

#set document(title: report.title, date: none)
#set text(font: report.fonts, fallback: false, size: 8.5pt, lang: report.language)
#set par(leading: 0.7em)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 18mm, bottom: 22mm),
  footer: context note(grid(
    columns: (1fr, auto),
    gutter: 2em,
    report.footer, counter(page).display("1 / 1", both: true),
  )),
)
#set heading(numbering: "1.")
#show heading: it => block(
  width: 100%, above: 1.7em, below: 0.9em, inset: (bottom: 4pt), sticky: true,
  stroke: (bottom: 0.6pt + accent), text(size: 11pt, fill: accent, it),
)
#set table(inset: (x: 4pt, y: 4pt), stroke: (x: none, top: none, bottom: 0.4pt + luma(210)))
// A long run without a space would leave the page.
#show regex("[^\s\p{Han}]{32,}"): it => it.text.clusters().map(box).join()

// What is short stays on one page. What is not must break, or its end would be lost.
#let is-short(texts, most) = {
  let joined = texts.join("", default: "")
  joined.len() + 60 * joined.matches("\n").len() <= most
}

#let captioned(part, body) = block(
  breakable: part.rows.len() > 12 or not is-short(part.rows.flatten(), 1500),
  {
    if part.caption != "" { block(sticky: true, below: 0.6em, strong(part.caption)) }
    body
  },
)

#let facts(part) = captioned(part, table(
  columns: (36%, 64%),
  ..part.rows.map(((name, value)) => (muted(name), value)).flatten(),
))

#let figures(part) = {
  let count = part.header.len()
  let is-text(column) = column in part.text_columns
  let width(column) = if column in part.wide_columns { 1fr } else { auto }
  set text(size: 7.5pt) if count > 6
  captioned(part, table(
    columns: if part.wide_columns == () { (1fr,) * count } else { range(count).map(width) },
    align: (column, row) => (
      (if is-text(column) { left } else { right }) + (if row == 0 { bottom } else { top })
    ),
    inset: (x: if count > 6 { 4pt } else { 8pt }, y: 4pt),
    fill: (_, row) => if row == 0 { tint },
    table.header(..part.header),
    ..part.rows.flatten(),
  ))
}

#let shown = (
  paragraph: part => par(part.text),
  note: part => par(note(part.text)),
  headline: part => block(
    width: 100%, inset: 9pt, fill: tint, stroke: (left: 3pt + accent), sticky: true,
    text(size: 11pt, strong(part.text)),
  ),
  bullets: part => list(spacing: 0.9em, ..part.points),
  facts: facts,
  table: figures,
  graph: part => align(center, image(
    bytes(part.svg), format: "svg", width: 88%, alt: part.description,
  )),
)

#block(below: 1.2em, text(size: 16pt, strong(report.title)))
#muted(report.subtitle)

#for section in report.sections {
  heading(section.heading)
  for (place, part) in section.blocks.enumerate() {
    // The signatures never stand on a page alone.
    let is-last = section == report.sections.last() and place == section.blocks.len() - 1
    block(width: 100%, sticky: is-last, shown.at(part.kind)(part))
  }
}

#let names = report.signatures.map(signature => signature.name)
#block(above: 2.5em, breakable: not is-short(names, 600), grid(
  columns: (1fr,) * report.signatures.len(),
  column-gutter: 2em,
  align: center,
  ..report.signatures.map(signature => stack(
    spacing: 0.7em,
    strong(signature.role), note(signature.prompt), v(16mm),
    line(length: 100%, stroke: 0.5pt), signature.name,
  )),
))
