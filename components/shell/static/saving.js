// Files, slide images, and text to copy.

function saveBlob(name, blob) {
  const address = URL.createObjectURL(blob)
  element("a", {href: address, download: name}).click()
  setTimeout(() => URL.revokeObjectURL(address), 10000)
}

async function saveSlide(name, figure) {
  const stage = element("div", {style: "position: fixed; left: -9999px; top: 0"})
  document.body.append(stage)
  const views = await Bokeh.embed.embed_item(JSON.parse(figure), stage)
  const [view] = views.roots
  await view.ready
  saveBlob(name, await view.export("png").to_blob())
  const {document: shown} = view.model
  Bokeh.documents.splice(Bokeh.documents.indexOf(shown), 1)
  shown.clear()
  stage.remove()
}

function offerText(title, text) {
  const dialog = document.querySelector("dialog")
  const area = dialog.querySelector("textarea")
  setText(byId("dialog-title"), title)
  setText(byId("copy"), "Copy")
  area.value = text
  byId("copy").onclick = () => {
    area.select()
    // The clipboard API needs https, which a classroom server seldom has.
    if (document.execCommand("copy")) setText(byId("copy"), "Copied")
  }
  dialog.showModal()
  area.select()
}

function deliver(message) {
  if (message.python) offerText("Python for this view", message.python)
  else if (message.figure) saveSlide(message.save, message.figure)
  else saveBlob(message.save, new Blob([message.text], {type: "text/plain;charset=utf-8"}))
}
