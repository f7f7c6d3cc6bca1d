// A file that is dropped, chosen or pasted. It goes to Python in parts (FilePart of messages/requests.py).

import {element, setText} from "../common/dom.js"
import {labelled} from "./labels.js"

const PART_BYTES = 2 ** 19 // well under what a server or a notebook takes in one message

function base64Of(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(reader.result.slice(reader.result.lastIndexOf(",") + 1))
    reader.onerror = reject
    reader.readAsDataURL(blob)
  })
}

// Of a file that is too large, empty or unreadable Python gets no content, and says what is wrong.
async function* partsOf(file, mostBytes) {
  const about = {name: file.name, size: file.size}
  if (!file.size || file.size > mostBytes) return yield {...about, start: 0, base64: ""}
  for (let start = 0; start < file.size; start += PART_BYTES) {
    const base64 = await base64Of(file.slice(start, start + PART_BYTES)).catch(() => "")
    yield {...about, start, base64}
    if (!base64) return
  }
}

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
  const remove = button("Remove", () => send({set: {[field.key]: ""}}))
  const name = element("p", {className: "file", role: "status"})
  const [box] = labelled(field, area)
  box.classList.add("upload")
  area.before(element("span", {className: "buttons"}, remove, choose, chooser), name)
  let latest = null // the file that is being read

  box.take = async (file) => {
    if (!file) return
    latest = file
    area.value = chooser.value = "" // so that the same file, once edited, can be chosen again
    setText(name, `${file.name} is on its way…`)
    for await (const part of partsOf(file, field.most_bytes)) {
      if (latest !== file) return
      send({upload: {key: field.key, ...part}})
    }
    latest = null
  }
  chooser.onchange = () => box.take(fileOf(chooser.files, field))
  area.onchange = () => box.take(fileOfText(area.value))
  area.onpaste = (event) => {
    event.preventDefault()
    // A spreadsheet offers a picture of its cells too.
    box.take(fileOfText(event.clipboardData.getData("text/plain")) ?? event.clipboardData.files[0])
  }
  box.ondragover = (event) => {
    event.preventDefault()
    box.classList.add("over")
  }
  box.ondragleave = () => box.classList.remove("over")
  box.ondrop = (event) => {
    event.preventDefault()
    box.classList.remove("over")
    box.take(fileOf(event.dataTransfer.files, field) ?? fileOfText(event.dataTransfer.getData("text/plain")))
  }
  box.update = (next) => {
    field = next
    if (!latest) setText(name, field.name)
    remove.hidden = !field.name
  }
  return box
}
