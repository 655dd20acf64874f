// The report. All its words arrive as data, and none of them is ever read as markup.

#import "style.typ": *
#import "chart.typ": chart
#import "tables.typ": data-table, facts

#let report = json(bytes(sys.inputs.report))
#let margin = (x: 20mm, top: 22mm, bottom: 21mm)
#let brief(string, length) = {
  let letters = string.clusters()
  if letters.len() > length { letters.slice(0, length - 1).join() + "…" } else { string }
}

#set document(title: report.title, author: if report.author == "" { () } else { report.author })
// Inter would otherwise turn "->" or "1x2" in a name into other signs.
#set text(font: "Inter", size: 9pt, fill: body-ink, lang: report.language, features: (calt: 0))
#set par(leading: 0.62em, spacing: 1.05em)
#set list(marker: text(fill: accent, "•"), spacing: 0.8em)
#set page(
  paper: (a4: "a4", letter: "us-letter").at(report.paper),
  margin: margin,
  header: context if here().page() > 1 {
    small(brief(report.title, 80) + h(1fr) + report.kicker)
  },
  footer: context small({
    report.footer
    h(1fr)
    report.page_number
      .replace("{page}", str(here().page()))
      .replace("{pages}", str(counter(page).final().first()))
  }),
  background: context if here().page() == 1 {
    place(top, rect(width: 100%, height: 7mm, fill: ink))
  },
)

#show regex("α = [0-9.]+"): box
#show title: set text(font: serif, weight: "bold", fill: ink)
#show title: set text(size: if report.title.len() > 60 { 1.2em } else { 1.7em })
#show title: set par(leading: 0.42em)
#show title: set block(above: 12pt, below: 13pt)
#show heading.where(level: 1): it => block(
  above: 28pt,
  below: 12pt,
  width: 100%,
  sticky: true,
  inset: (bottom: 7pt),
  stroke: (bottom: 1pt + ink),
  text(font: serif, size: 17pt, weight: "bold", fill: ink, {
    text(fill: accent, counter(heading).display("1"))
    h(9pt)
    it.body
  }),
)
#show heading.where(level: 2): it => block(
  above: 19pt,
  below: 9pt,
  sticky: true,
  bold(size: 10.5pt, fill: ink, it.body),
)
#set heading(numbering: (..levels) => if levels.pos().len() == 1 { numbering("1", ..levels) })

#let paragraph(data, before, next) = {
  let body = if data.label != "" { bold(fill: ink, data.label) + " " } + words(data.text)
  let style(other) = other.at("style", default: other.type)
  if data.style == "heading" { heading(level: 2, body) } else if data.style == "finding" {
    block(below: 1.4em, par(leading: 0.55em, text(font: serif, size: 1.7em, fill: ink, body)))
  } else if data.style == "lead" { par(text(size: 1.15em, body)) } else if data.style == "point" {
    list.item(body)
  } else if data.style == "note" {
    show regex("α = [0-9,. ×÷()=/]+"): box
    block(above: 0.9em, sticky: style(before) == "heading", par(small(body)))
  } else {
    // Words that introduce a table or a section, or that a note follows, stay on its page.
    let leads-on = style(next) in ("table", "note") or (style(before), style(next)) == ("edge", "heading")
    block(above: 1.3em, sticky: leads-on, par(body))
  }
}

#let blocks(section) = {
  let edge = ((type: "edge"),)
  for (before, data, next) in (edge + section.blocks + edge).windows(3) {
    if data.type == "text" { paragraph(data, before, next) } else {
      (table: data-table, facts: facts, chart: chart).at(data.type)(data)
    }
  }
}

#let first-page(size) = {
  set text(size: size)
  bold(size: 0.9em, fill: accent, tracking: 0.08em, upper(report.kicker))
  title(words(brief(report.title, 240)))
  if report.subtitle != "" { block(text(size: 1.2em, fill: muted, words(report.subtitle))) }
  blocks(report.sections.first())
}

#let contents = context block(width: 100%, inset: (top: 9pt), stroke: (top: 0.7pt + ink), {
  set text(size: 8.5pt)
  block(below: 9pt, bold(fill: ink, report.contents))
  let entries = query(heading.where(level: 1)).map(section => link(section.location(), {
    section.body
    box(width: 1fr, inset: (x: 3pt), repeat(gap: 2pt, text(fill: muted, ".")))
    str(section.location().page())
  }))
  let halves = if entries == () { () } else { entries.chunks(calc.ceil(entries.len() / 2)) }
  grid(columns: (1fr, 1fr), gutter: 28pt, ..halves.map(half => stack(spacing: 7pt, ..half)))
})

// The first page must stand alone, so it takes the largest type at which it fits.
#context {
  let height(body) = measure(body, width: page.width - 2 * margin.x).height
  let room = page.height - margin.top - margin.bottom
  let size = (9.6pt, 9pt, 8.4pt, 7.8pt).find(size => height(first-page(size)) < room)
  let body = first-page(if size == none { 7.2pt } else { size })
  body
  if report.sections.len() > 2 and height(body) + 90pt < room {
    v(1fr)
    contents
  }
}

#pagebreak(weak: true)
#for section in report.sections.slice(1) {
  let body = heading(level: 1, section.title) + blocks(section)
  if section.id == "method" { block(breakable: false, above: 28pt, body) } else { body }
}
