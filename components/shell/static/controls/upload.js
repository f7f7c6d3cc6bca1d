// A file that is dropped, chosen or pasted. connection/files.js takes it to Python.

import {element, setText} from "../common/dom.js"
import {labelled} from "./labels.js"

const fileOfText = (text) => text ? new File([text], "pasted text") : null

// Several travel as one, which Upload.files of views/common/uploads.py takes apart.
function fileOf([...files], field) {
  if (files.length < 2 || !field.takes_several) return files[0]
  const listed = JSON.stringify(files.map(({name, size}) => [name, size]))
  return new File([`\0several files ${listed}\n`, ...files], `${files[0].name} and ${files.length - 1} more`)
}

export function uploadField(field, send) {
  const chooser = element("input", {type: "file", hidden: true, multiple: field.takes_several})
  const area = element("textarea", {rows: 2, placeholder: "Drop a file here, or paste its text", spellcheck: false})
  const button = (text, onclick) => element("button", {type: "button", ariaLabel: `${text}: ${field.label}`, onclick}, text)
  const choose = button("Choose", () => chooser.click())
  const remove = button("Remove", () => {
    latest = null
    send({set: {[field.key]: ""}})
  })
  const name = element("p", {className: "file", role: "status"})
  const [box] = labelled(field, area)
  box.classList.add("upload")
  area.before(element("span", {className: "buttons"}, remove, choose, chooser), name)
  let latest = null // the file that is on its way

  const take = async (file) => {
    if (!file) return
    latest = file
    area.value = chooser.value = "" // so that the same file, once edited, can be chosen again
    setText(name, `${file.name} is on its way…`)
    await send({key: field.key, file, mostBytes: field.most_bytes})
    if (latest === file) latest = null
  }
  box.takeFiles = (files) => take(fileOf(files, field))
  chooser.onchange = () => box.takeFiles(chooser.files)
  area.onchange = () => take(fileOfText(area.value))
  area.onpaste = (event) => {
    event.preventDefault()
    // A spreadsheet offers a picture of its cells too.
    take(fileOfText(event.clipboardData.getData("text/plain")) ?? event.clipboardData.files[0])
  }
  box.ondragover = (event) => {
    event.preventDefault()
    box.classList.add("over")
  }
  box.ondragleave = () => box.classList.remove("over")
  box.ondrop = (event) => {
    event.preventDefault()
    box.classList.remove("over")
    take(fileOf(event.dataTransfer.files, field) ?? fileOfText(event.dataTransfer.getData("text/plain")))
  }
  box.update = (next) => {
    field = next
    if (!latest) setText(name, field.name)
    remove.hidden = !field.name
  }
  return box
}
