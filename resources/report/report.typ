// The report. All its words arrive as data, and none of them is ever read as markup.

#import "style.typ": *
#import "chart.typ": chart
#import "tables.typ": data-table, facts

#let report = json(bytes(sys.inputs.report))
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
  margin: (x: 20mm, top: 22mm, bottom: 21mm),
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

#show title: set text(font: serif, weight: "bold", fill: ink)
#show title: set text(size: if report.title.len() > 60 { 18pt } else { 26pt })
#show title: set par(leading: 0.42em)
#show title: set block(above: 10pt, below: 10pt)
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

#let paragraph(data, next) = {
  let body = if data.label != "" { bold(fill: ink, data.label) + " " } + words(data.text)
  if data.style == "heading" { heading(level: 2, body) } else if data.style == "finding" {
    let size = if data.text.len() > 330 { 12.5pt } else { 15pt }
    block(below: 11pt, par(leading: 0.5em, text(font: serif, size: size, fill: ink, body)))
  } else if data.style == "lead" { par(text(size: 10pt, body)) } else if data.style == "point" {
    list.item(body)
  } else if data.style == "note" { block(above: 7pt, par(small(body))) } else {
    // Words that introduce a table, or that a note follows, stay on its page.
    let leads-on = next != none and (next.type == "table" or next.at("style", default: "") == "note")
    block(sticky: leads-on, par(body))
  }
}

#let blocks(section) = for (index, data) in section.blocks.enumerate() {
  if data.type == "text" {
    paragraph(data, section.blocks.at(index + 1, default: none))
  } else { (table: data-table, facts: facts, chart: chart).at(data.type)(data) }
}

#bold(size: 8pt, fill: accent, tracking: 0.08em, upper(report.kicker))
#title(words(brief(report.title, 240)))
#if report.subtitle != "" { block(text(size: 10.5pt, fill: muted, words(report.subtitle))) }
#blocks(report.sections.first())

#pagebreak(weak: true)
#for section in report.sections.slice(1) {
  heading(level: 1, section.title)
  blocks(section)
}
