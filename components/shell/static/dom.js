// Small DOM helpers. Text only ever goes in as text, never as markup.

const byId = (id) => document.getElementById(id)

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  made.append(...children)
  return made
}

function setText(target, text) {
  if (target.textContent !== text) target.textContent = text
}

// Rebuild a container only when what it shows has changed.
function fill(container, content, build) {
  const signature = JSON.stringify(content)
  if (container.signature === signature) return
  container.signature = signature
  container.replaceChildren(...build(content))
}

function showParagraphs(container, texts) {
  fill(container, texts, () => texts.map((text) => element("p", {}, text)))
}
