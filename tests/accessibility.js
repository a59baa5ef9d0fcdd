// Runs axe on a page's article, for sites.py.

// All that decides the contrast of an element's text.
function look(element) {
  const { color, fontSize, fontWeight } = getComputedStyle(element);
  const parts = [element.tagName, color, fontSize, fontWeight];
  for (let box = element; box; box = box.parentElement) {
    const { backgroundColor, opacity } = getComputedStyle(box);
    parts.push(backgroundColor, opacity);
  }
  return parts.join();
}

function hasOwnWords(element) {
  return [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && /\w\S/.test(node.data));
}

// A chapter has thousands of words and cells in a few dozen looks, and axe is slow to measure each.
function markOneOfEachLook() {
  const seen = new Set();
  for (const element of document.querySelectorAll("article :not(mjx-container *)")) {
    if (!hasOwnWords(element) || !element.checkVisibility()) continue;
    const itsLook = look(element);
    element.toggleAttribute("data-measure-contrast", !seen.has(itsLook));
    seen.add(itsLook);
  }
}

// Most elements of a chapter are pieces of formulas, which are MathJax's affair and slow axe down.
// Each formula is replaced by an empty box of its size, so the layout stays as it is.
function blankFormulas() {
  const formulas = [...document.querySelectorAll("mjx-math")];
  const boxes = formulas.map((formula) => formula.getBoundingClientRect());
  formulas.forEach((formula, at) => {
    Object.assign(formula.style, { width: `${boxes[at].width}px`, height: `${boxes[at].height}px`, boxSizing: "border-box" });
    formula.replaceChildren();
  });
  document.querySelectorAll("mjx-assistive-mml > math").forEach((copy) => copy.replaceChildren(copy.textContent));
}

async function seriousFindings(only) {
  // An opened solution fades in, and has too little contrast until it has.
  document.getAnimations().forEach((animation) => animation.finish());
  blankFormulas();
  markOneOfEachLook();
  axe.configure({ rules: [{ id: "color-contrast", selector: "[data-measure-contrast]" }] });
  const options = { runOnly: only ?? undefined, preload: false, resultTypes: ["violations"] };
  const { violations } = await axe.run("article", options);
  return violations
    .filter((fault) => ["serious", "critical"].includes(fault.impact))
    .map((fault) => [fault.id, fault.nodes.slice(0, 3).map((node) => node.html.slice(0, 150))]);
}
