// Whatever scrolls sideways must be within reach of the keyboard.

async function markScrolling() {
  await window.MathJax?.startup?.promise;
  for (const box of document.querySelectorAll("article :is(div, pre, span.math, mjx-container)")) {
    const scrolls = /auto|scroll/.test(getComputedStyle(box).overflowX);
    if (scrolls && (box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight)) box.tabIndex = 0;
  }
}

window.addEventListener("load", markScrolling);
window.addEventListener("resize", markScrolling);
document.addEventListener("toggle", markScrolling, true);
