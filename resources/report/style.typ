// Colours and type that the whole report shares.

#let ink = rgb("#17324d")
#let body-ink = rgb("#1f2933")
#let muted = rgb("#56626e")
#let accent = rgb("#0b6aa8")
#let hairline = rgb("#d5dce3")
#let wash = rgb("#f1f5f9")
#let tones = (good: rgb("#0a6b52"), bad: rgb("#b1400b"), muted: muted)
#let roles = (declared: rgb("#d9730d"), best: rgb("#0a8465"), other: rgb("#5b8db8"))
#let serif = ("Libertinus Serif", "Inter")

#let bold = text.with(weight: "semibold")
#let small = text.with(size: 0.87em, fill: muted)

// Users' text. A word too long for any column may break anywhere.
#let long-word = regex("[!-\u{52f}]{28,}")
#let words(string) = if string.contains(long-word) {
  show long-word: word => word.text.clusters().chunks(9).map(chunk => box(chunk.join())).join()
  string
} else { string }
