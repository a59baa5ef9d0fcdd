// MathJax 3 breaks no line. So a formula's symbols are grouped into pieces, between which a browser can.

// A symbol's character, which MathJax gives as a class such as "mjx-c3D".
function character(symbol) {
  const code = symbol.matches("mjx-mo, mjx-texatom") && symbol.querySelector("mjx-c")?.className.match(/mjx-c(\w+)/);
  return code ? String.fromCodePoint(parseInt(code[1], 16)) : " ";
}

function isWideGap(symbol) {  // as \quad leaves
  const space = symbol?.matches("mjx-mstyle") ? symbol.firstElementChild : symbol;
  return parseFloat(space?.style.width) >= 1;
}

// The places where a line may break, from the best to the worst. Any place inside brackets is worse still.
const PLACES = ["after a gap", "a further relation", "a term", "the first relation", "a large bracket"];

// How bad it is to break before each symbol.
function breakCosts(symbols) {
  let depth = 0, hasRelation = false;
  return symbols.map((symbol, at) => {
    const sign = character(symbol);
    let place;
    if (isWideGap(symbols[at - 1])) {
      place = "after a gap";
      hasRelation = false;
    } else if ("=≈<>≤≥".includes(sign)) {
      place = hasRelation ? "a further relation" : "the first relation";
      hasRelation = true;
    } else if ("+−±×".includes(sign) && symbol.getAttribute("space") === "3") {  // not the sign of a number
      place = "a term";
    } else if ("([{".includes(sign) && symbol.matches("mjx-texatom")) {
      place = "a large bracket";
    }
    const cost = place ? depth * PLACES.length + PLACES.indexOf(place) : Infinity;
    if ("([{".includes(sign)) depth++;
    if (")]}".includes(character(symbol.matches("mjx-msup") ? symbol.firstElementChild : symbol))) depth--;
    return cost;
  });
}

// Pieces within pieces, so that a line breaks at the best places first.
function piece(symbols, costs) {
  const best = Math.min(...costs.slice(1));
  if (best === Infinity) return element("span", { className: "lotsize-piece unbroken" }, ...symbols);
  const starts = symbols.map((_, at) => at).filter((at) => at === 0 || costs[at] === best);
  const parts = starts.map((start, at) => piece(symbols.slice(start, starts[at + 1]), costs.slice(start, starts[at + 1])));
  return element("span", { className: "lotsize-piece" }, ...parts);
}

function groupSymbols(row) {
  const symbols = [...row.children];
  if (symbols.length === 1 && symbols[0].matches("mjx-mtable")) {  // several lines, as in `aligned`
    symbols[0].classList.add("lotsize-lines");
    for (const line of symbols[0].querySelector("mjx-itable").children) {
      line.classList.add("lotsize-line");
      [...line.children].forEach(groupSymbols);
    }
  } else {
    row.append(piece(symbols, breakCosts(symbols)));
  }
}

// A formula that fits is left as MathJax set it. If not, it breaks. If it still does not, it shrinks a little.
function fitEquations() {
  const boxes = [...document.querySelectorAll("article div.math:has(mjx-math)")];
  for (const box of boxes) {
    box.classList.remove("broken");
    box.style.fontSize = "";
  }
  const broken = boxes.filter(overflows);
  for (const box of broken) {
    if (!box.querySelector(".lotsize-piece")) groupSymbols(box.querySelector("mjx-math"));
    box.classList.add("broken");
  }
  for (const box of broken.filter(overflows)) {
    const size = parseFloat(getComputedStyle(box).fontSize);
    box.style.fontSize = `${Math.max(10, (0.97 * size * box.clientWidth) / box.scrollWidth)}px`;
  }
}
