// Lays out a Document of blocks.py. Its strings are only ever shown, never evaluated.
#let doc = json(bytes(sys.inputs.document))
#let (navy, red, green, grey) = (rgb("#1f3a5f"), rgb("#b3200c"), rgb("#1d6b3a"), rgb("#595959"))
#let (tint, rule) = (rgb("#edf1f6"), 0.3pt + rgb("#c3c9d1"))
#let ink(tone) = if tone == "failed" { red } else if tone == "passed" { green } else { black }

#set document(title: doc.title + " – " + doc.project, author: doc.program, date: none)
#set text(font: sys.inputs.font, size: 9pt, lang: "pt", region: "br", hyphenate: false)
#set par(leading: 0.55em, spacing: 0.9em)
#set block(spacing: 3mm)
#set page(
  paper: "a4",
  margin: (left: 22mm, right: 13mm, top: 21mm, bottom: 18mm),
  header-ascent: 4mm,
  header: {
    set text(7.5pt, fill: grey)
    if doc.stamp != "" {
      block(below: 1.6mm, width: 100%, align(center, text(8.5pt, red, weight: "bold", doc.stamp)))
    }
    block(stroke: (bottom: rule), inset: (bottom: 1.5mm), grid(columns: (1fr, auto), doc.project, doc.reference))
  },
  footer: context {
    set text(7.5pt, fill: grey)
    let pages = [Página #counter(page).display() de #counter(page).final().first()]
    block(stroke: (top: rule), inset: (top: 1.5mm), grid(columns: (1fr, auto), doc.program, pages))
  },
)
#show heading: set text(fill: navy)
#show heading.where(level: 1): it => block(
  width: 100%, above: 8mm, below: 3.5mm, sticky: true, stroke: (bottom: 0.8pt + navy), inset: (bottom: 1.8mm),
  text(13pt, it),
)
#show heading.where(level: 2): it => block(above: 6mm, below: 3mm, sticky: true, text(10.5pt, it))
#show heading.where(level: 3): it => block(above: 3.6mm, below: 2mm, sticky: true, text(9pt, it))
#show outline.entry.where(level: 1): set text(weight: "bold")
#show outline.entry.where(level: 2): set block(above: 1.6mm)
#show outline.entry.where(level: 1): set block(above: 2.3mm)

#let numbered(name, caption) = {
  counter(name).step()
  text(8pt)[#text(navy, weight: "bold")[#name #context counter(name).display().] #caption]
}

#let paragraph(it) = {
  set text(fill: ink(it.tone))
  set text(8pt) if it.small
  if it.lead != "" { strong(it.lead + " ") }
  it.text
}

#let cell(it) = if type(it) == str { it } else { text(ink(it.tone), weight: "bold", it.text) }

#let grid-block(it) = {
  let count = it.widths_mm.len()
  let across(row) = table.header(
    level: 2, repeat: false, table.cell(colspan: count, align: left, text(navy, weight: "bold", row.first())),
  )
  let indent(x) = if x > 0 and it.aligns.slice(x - 1, x + 1) == ("right", "left") { 2mm } else { 0mm }
  block(above: 4mm, below: 4mm, breakable: not it.short, {
    if it.caption != "" { block(below: 1.6mm, sticky: true, numbered("Tabela", it.caption)) }
    set text(it.size_pt * 1pt)
    set par(leading: 0.42em)
    set table.cell(breakable: it.tall_rows)
    table(
      columns: it.widths_mm.map(width => width * 1mm),
      align: it.aligns.map(name => (left: left, center: center, right: right).at(name) + horizon),
      inset: range(count).map(x => (left: 0.9mm + indent(x), right: 0.9mm, y: it.size_pt * 0.38pt)),
      stroke: (x: if it.ruled { rule }, y: rule),
      table.header(..it.header.map(title => table.cell(fill: tint, text(navy, weight: "bold", title)))),
      ..it.rows.map(row => if row.len() < count { across(row) } else { row.map(cell) }).flatten(),
    )
    if it.note != "" { block(above: 1.6mm, text(7pt, grey, it.note)) }
  })
}

#let facts(it) = table(
  columns: (auto, 1fr) * it.across,
  inset: (x: 1.2mm, y: 1.2mm),
  stroke: (x: none, y: rule),
  ..it.pairs.map(((name, value)) => (text(8pt, grey, name), text(8.5pt, value))).flatten(),
)

#let picture(it) = box(width: it.width_mm * 1mm, height: it.height_mm * 1mm, {
  set align(top + left)
  place(image(bytes(it.svg), format: "svg", width: 100%, height: 100%))
  for label in it.labels {
    let words = text(label.size_mm * 1mm, rgb(label.colour), weight: if label.bold { 700 } else { 400 }, label.text)
    let line = box(width: 0mm, height: 0mm, place(dx: -40mm, dy: -3mm, box(
      width: 80mm, height: 6mm, align(center + horizon, words),
    )))
    place(dx: label.x_mm * 1mm, dy: label.y_mm * 1mm, if label.upright { rotate(-90deg, line) } else { line })
  }
})

#let figure-block(it) = block(breakable: false, width: 100%, above: 4mm, below: 4mm, {
  let parts = it.pictures.map(picture)
  if it.stacked { grid(columns: 1fr, align: center, row-gutter: 4mm, ..parts) } else {
    grid(columns: (1fr,) + (auto, 1fr) * parts.len(), ..parts.map(part => ([], part)).flatten())
  }
  if it.key != none { block(above: 2.5mm, width: 100%, align(center, picture(it.key))) }
  if it.caption != "" { block(above: 2.5mm, numbered("Figura", it.caption)) }
})

#let calculation(it) = {
  let (w, colour) = (it.worked, if it.ok { green } else { red })
  let unit = if w.unit in ("", "°") { w.unit } else { " " + w.unit }
  set text(8pt)
  set par(leading: 0.45em)
  block(breakable: w.symbols.len() > 24, width: 100%, spacing: 2.6mm, stroke: (left: 1.2pt + colour), {
    block(fill: tint, width: 100%, inset: (x: 2mm, y: 1.3mm), below: 0mm, sticky: true, grid(
      columns: (1fr, auto), column-gutter: 3mm, strong(w.title), text(7.5pt, grey, w.clause),
    ))
    block(inset: (x: 2mm, top: 1.5mm, bottom: 0.5mm), above: 0mm, {
      set block(spacing: 1.7mm)
      if w.substituted.len() == 0 { block(w.formula.join("\n")) } else {
        grid(columns: (2fr, 3fr), column-gutter: 4mm, row-gutter: 1.5mm, ..w.formula.zip(w.substituted).flatten())
      }
      if w.symbols.len() > 0 {
        let said(each) = [#text(black, each.symbol + " = " + each.value)#if each.meaning != "" [, #each.meaning]]
        set text(6.8pt, grey)
        let lines(some) = for each in some { block(spacing: 1.1mm, par(hanging-indent: 3mm, leading: 0.35em, said(each))) }
        block(above: 2.4mm, if w.symbols.len() <= 5 { w.symbols.map(said).join("; ") + "." } else {
          let halves = w.symbols.chunks(calc.ceil(w.symbols.len() / 2))
          grid(columns: (1fr, 1fr), column-gutter: 4mm, ..halves.map(lines))
        })
      }
      if it.reason != "" { block(text(colour, it.reason)) }
      let outcome = w.demand + unit + (if it.ok { " ≤ " } else { " contra o limite de " }) + w.capacity + unit
      grid(
        columns: (1fr, auto, auto, auto), column-gutter: 4mm,
        text(7.5pt, grey, it.context), strong(outcome), [razão #strong(w.ratio)],
        text(colour, weight: "bold", if it.ok [ATENDE] else [NÃO ATENDE]),
      )
    })
  })
}

#let shown(it) = if it.kind == "Heading" {
  if it.level == 1 { place.flush() }
  if it.new_page { pagebreak(weak: true) }
  let listed = it.level < 3
  heading(level: it.level, numbering: if it.numbered and listed { "1.1" }, outlined: listed, it.text)
} else if it.kind == "Paragraph" {
  block(sticky: it.introduces, par(justify: not it.small, paragraph(it)))
} else if it.kind == "Bullets" {
  set text(8pt) if it.small
  set par(leading: 0.45em) if it.small
  list(spacing: if it.small { 1.7mm } else { 2.5mm }, ..it.items.map(paragraph))
} else if it.kind == "Banner" {
  let colour = if it.tone == "" { navy } else { ink(it.tone) }
  block(width: 100%, inset: 2.6mm, fill: colour.lighten(92%), stroke: (left: 3pt + colour), {
    text(10.5pt, colour, weight: "bold", it.title)
    block(above: 2mm, text(8.5pt, it.text))
  })
} else if it.kind == "Grid" {
  grid-block(it)
} else if it.kind == "Facts" {
  facts(it)
} else if it.kind == "Figure" {
  if not it.floats { figure-block(it) } else {
    let height = if it.pictures.first().height_mm > 195 { 252mm } else { auto }
    place(bottom + left, float: true, clearance: 5mm, block(height: height, align(horizon, figure-block(it))))
  }
} else if it.kind == "Calculation" {
  calculation(it)
} else if it.kind == "Signature" {
  block(breakable: false, width: 100%, above: 6mm, align(center, {
    v(18mm)
    line(length: 95mm, stroke: 0.5pt)
    par(leading: 4mm, it.lines.join("\n"))
  }))
} else if it.kind == "Opening" {
  let all(blocks) = block(width: 100%, for each in blocks { shown(each) })
  {
    show heading.where(level: 1): none
    heading(numbering: none)[Resumo]
  }
  layout(room => {
    let sheet(ending) = {
      if doc.firm != "" { block(below: 2.5mm, text(9pt, grey, doc.firm)) }
      block(below: 3mm, text(19pt, navy, weight: "bold", doc.title))
      block(below: 4mm, text(13pt, doc.project))
      all(it.fixed + ending)
    }
    let fits(ending) = measure(sheet(ending), width: room.width).height <= room.height - 2mm
    let ending = it.endings.find(fits)
    sheet(if ending == none { it.endings.last() } else { ending })
  })
  pagebreak()
  outline(title: [Sumário], depth: 2, indent: auto)
  pagebreak()
} else {
  panic("unknown block", it.kind)
}

#for each in doc.blocks { shown(each) }
