// Fitting a page to its window, once its maths is typeset.

function overflows(box) {
  return box.scrollWidth > box.clientWidth + 1;
}

// Whatever scrolls must be within reach of the keyboard.
function markScrolling() {
  for (const box of document.querySelectorAll("article :is(div, pre, span.math, mjx-container)")) {
    const scrolls = /auto|scroll/.test(getComputedStyle(box).overflowX);
    if (scrolls && (box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight)) box.tabIndex = 0;
  }
}

// A fit can be asked for while the page is still arriving: an open box does so by itself.
const pageArrived = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));

async function fitToWindow() {
  await pageArrived;
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  fitEquations();
  document.querySelectorAll(".lotsize-scroll").forEach(pinLabels);
  markScrolling();
}

// A phone changes its window's height as the reader scrolls, and that needs no new fit.
let fittedWidth = innerWidth;
window.addEventListener("resize", () => {
  if (innerWidth !== fittedWidth) fitToWindow();
  fittedWidth = innerWidth;
});
document.addEventListener("toggle", fitToWindow, true);
