// What the cards of one dashboard or lesson share.

// `constants` is a Kit of messages/page.py. `loadMathJax` resolves once bokeh-mathjax.min.js has run.
function createKit(constants, {send, loadMathJax, saveSlide = null}) {
  const module = () => Bokeh.require("models/text/mathjax/index")
  let mathJax = null
  const kit = {
    ...constants, send, saveSlide, theme: "light", cards: new Set(),

    setTheme(theme) {
      if (theme === kit.theme) return
      kit.theme = theme
      for (const card of kit.cards) card.redraw()
    },

    explain: (target) => explainTerms(target, kit),

    // Resolves when every plot has been drawn.
    painted: () => Promise.all([...kit.cards].map((card) => card.painted())),

    // Typesets the formulas that lessons/prose.py has marked. MathJax is fetched for the first.
    async typeset(target) {
      const formulas = [...target.querySelectorAll(".math [aria-hidden]:not(:has(svg))")]
      if (!formulas.length) return
      for (const formula of formulas) formula.style.visibility = "hidden"
      try {
        mathJax ??= Promise.resolve().then(module).catch(() => loadMathJax().then(module))
        const {tex2svg} = await mathJax
        for (const formula of formulas.filter((each) => !each.querySelector("svg"))) {
          const text = formula.textContent
          formula.replaceChildren(tex2svg(text.slice(2, -2), {display: text.startsWith("$$")}))
        }
      } catch {
        mathJax = null // the TeX stays readable, and the next text tries again
      } finally {
        for (const formula of formulas) formula.style.visibility = ""
      }
    },
  }
  return kit
}

function loadScript(src) {
  return new Promise((onload, onerror) => document.head.append(element("script", {src, onload, onerror})))
}
