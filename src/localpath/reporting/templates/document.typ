// The look of the PDF. reporting/pdf.py gives the document as a tree, which `render` walks.
#let content = json(bytes(sys.inputs.document))
#let pictures = json(bytes(sys.inputs.pictures))
#let soft = luma(90)

// With no date, the same results give the same file.
#set document(title: content.title, date: none)
#set page(paper: "a4", margin: (x: 2.2cm, y: 2.3cm), numbering: "1")
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 10.5pt, lang: "en")
#set par(justify: true)
#set list(spacing: 0.9em)
#show heading: set block(above: 1.5em, below: 0.8em)

#let caption(node) = text(size: 9.5pt)[#if node.title != "" [*#node.title.* ]#node.caption]

#let render-cell(cell) = {
  let body = if cell.bold { strong(cell.text) } else { cell.text }
  if cell.detail != "" {
    body = [#body \ #text(size: 0.85em, fill: soft, cell.detail)]
  }
  table.cell(fill: if cell.verdict == "differs" { rgb("#fdeee3") }, body)
}

#let render-table(node) = block(width: 100%, above: 1.4em, below: 1.4em, breakable: node.rows.len() > 24, {
  block(sticky: true, caption(node))
  set par(justify: false, leading: 0.35em)
  set text(size: if node.header.len() > 6 { 8.5pt } else { 9pt }, hyphenate: false)
  align(center, table(
    columns: node.header.len(),
    align: (column, row) => if column == 0 or node.is_prose { left } else { right },
    stroke: none,
    inset: (x: 4pt, y: if node.is_prose { 3pt } else { 4.5pt }),
    table.hline(stroke: 0.8pt),
    table.header(..node.header.map(strong), table.hline(stroke: 0.4pt)),
    ..node.rows.flatten().map(render-cell),
    table.hline(stroke: 0.8pt),
  ))
  text(size: 8.5pt, fill: soft, node.notes.join(" "))
})

#let render-picture(node) = block(width: 100%, above: 1.4em, below: 1.4em, breakable: false, layout(page => {
  let file = pictures.at(node.name)
  let width = page.width * if node.is_small { 0.55 } else { 0.95 }
  let tallest = 0.66 * page.height
  let is-too-tall = measure(image(file, width: width)).height > tallest
  align(center, if is-too-tall { image(file, height: tallest) } else { image(file, width: width) })
  caption(node)
}))

#let render(node) = {
  let parts = node.at("children", default: ()).map(render)
  let body = parts.join()
  if node.type == "text" { node.content }
  else if node.type == "softbreak" [ ]
  else if node.type == "paragraph" { body + parbreak() }
  else if node.type == "heading" { heading(level: int(node.tag.at(1)) - 1, body) }
  else if node.type == "strong" { strong(body) }
  else if node.type == "em" { emph(body) }
  else if node.type == "code_inline" { raw(node.content) }
  else if node.type == "code_block" { raw(node.content, block: true) }
  else if node.type == "bullet_list" { list(tight: false, ..parts) }
  else if node.type == "ordered_list" { enum(tight: false, ..parts) }
  else if node.type == "fold" { set par(justify: false); text(size: 9pt, body) }
  else if node.type == "table" { render-table(node) }
  else if node.type == "picture" { render-picture(node) }
  else { body }
}

#align(center, par(justify: false, text(size: 17pt, weight: "bold", content.title)))
#content.blocks.map(render).join()
