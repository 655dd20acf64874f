// The bar chart of α. Places along the axis arrive as shares of its length.

#import "style.typ": *

#let chart(data) = context {
  let row = calc.clamp(25 / data.bars.len(), 1.25, 2.2) * text.size
  let height = row * data.bars.len()
  let upright(at, stroke) = place(dx: at * 100%, line(angle: 90deg, length: height, stroke: stroke))
  let centred(at, body) = place(dx: at * 100% - 20pt, box(width: 40pt, align(center, body)))

  let plot = box(width: 100%, height: height, {
    for tick in data.ticks { upright(tick.at, 0.4pt + hairline) }
    for (index, bar) in data.bars.enumerate() {
      let colour = roles.at(bar.role)
      let draw(end, fill) = place(
        dy: row * (index + 0.19),
        rect(width: calc.max(end, 0.006) * 100%, height: row * 0.62, fill: fill),
      )
      draw(bar.upper, colour.lighten(65%))
      draw(bar.end, colour)
    }
    upright(0, 0.7pt + muted)
    upright(data.droop.at, (paint: ink, thickness: 0.7pt, dash: "dashed"))
    upright(data.hare.at, 0.9pt + ink)
  })
  // The two quotas can lie very close, so their names go to either side.
  let quotas = box(width: 100%, height: 11pt, {
    let droop = small(fill: ink, data.droop.label)
    place(dx: data.droop.at * 100% - 81pt, box(width: 80pt, align(right, droop)))
    place(dx: data.hare.at * 100% + 1pt, box(width: 80pt, small(fill: ink, data.hare.label)))
  })
  let axis = box(width: 100%, height: 10pt, inset: (top: 4pt), {
    for tick in data.ticks { centred(tick.at, small(tick.label)) }
  })
  let column(alignment, content) = grid(
    rows: row,
    align: alignment + horizon,
    ..data.bars.map(content),
  )
  let stress(bar, body) = if bar.role == "other" { body } else { bold(body) }

  block(breakable: false, above: 2.6em, below: 1.4em, {
    block(below: 1.2em, bold(size: 1.1em, fill: ink, data.title))
    set text(size: 0.93em)
    figure(alt: data.description, grid(
      columns: (auto, 1fr, auto, auto),
      column-gutter: 8pt,
      align: left,
      [], quotas, [], [],
      column(right, bar => stress(bar, bar.name)),
      plot,
      column(right, bar => stress(bar, text(number-width: "tabular", bar.label))),
      column(left, bar => small(bar.note)),
      [], axis, [], [],
    ))
  })
}
