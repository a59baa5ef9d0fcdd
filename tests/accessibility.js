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

async function seriousFindings() {
  // An opened solution fades in, and has too little contrast until it has.
  document.getAnimations().forEach((animation) => animation.finish());
  markOneOfEachLook();
  axe.configure({ rules: [{ id: "color-contrast", selector: "[data-measure-contrast]" }] });
  const { violations } = await axe.run("article", { preload: false, resultTypes: ["violations"] });
  return violations
    .filter((fault) => ["serious", "critical"].includes(fault.impact))
    .map((fault) => [fault.id, fault.nodes.slice(0, 3).map((node) => node.html.slice(0, 150))]);
}
