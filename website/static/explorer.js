// Draws the frames that lotsize computed when the book was built. It knows no model.

function svgNode(name, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  Object.entries(attributes).forEach(([key, value]) => node.setAttribute(key, value));
  node.textContent = text;
  return node;
}

// A linear scale from the values to the pixels `from` to `to`, with round ticks.
function axisScale(values, from, to) {
  const finite = values.filter((value) => value !== null);
  const margin = (Math.max(...finite) - Math.min(...finite)) * 0.05 || 1;
  const low = Math.min(...finite) - margin, high = Math.max(...finite) + margin;
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (power * factor) <= 6);
  const ticks = [];
  for (let at = Math.ceil(low / step); at * step <= high; at++) ticks.push(+(at * step).toPrecision(9));
  return { ticks, place: (value) => from + ((value - low) / (high - low)) * (to - from) };
}

function drawFrame(svg, data, frame) {
  const x = axisScale([...frame.x, frame.best[0], frame.paper[0]], 80, 415);
  const y = axisScale([...frame.y, frame.best[1], frame.paper[1]], 220, 5);
  const label = (value) => (Math.abs(value) >= 1e7 ? value.toExponential() : value);
  svg.replaceChildren();
  for (const tick of x.ticks) {
    svg.append(svgNode("path", { class: "grid", d: `M${x.place(tick)} 5V220` }));
    svg.append(svgNode("text", { x: x.place(tick), y: 235, "text-anchor": "middle" }, tick));
  }
  for (const tick of y.ticks) {
    svg.append(svgNode("path", { class: "grid", d: `M80 ${y.place(tick)}H415` }));
    svg.append(svgNode("text", { x: 76, y: y.place(tick) + 4, "text-anchor": "end" }, label(tick)));
  }
  svg.append(svgNode("text", { x: 247, y: 255, "text-anchor": "middle" }, data.x));
  svg.append(svgNode("text", { transform: "translate(11 112) rotate(-90)", "text-anchor": "middle" }, data.y));
  const points = frame.x.flatMap((value, at) => (frame.y[at] === null ? [] : [x.place(value), y.place(frame.y[at])]));
  svg.append(svgNode("polyline", { class: "curve", points: points.join(" ") }));
  if (!frame.best.includes(null)) {
    svg.append(svgNode("circle", { class: "best", cx: x.place(frame.best[0]), cy: y.place(frame.best[1]), r: 4.5 }));
  }
  if (!frame.paper.includes(null)) {
    const corner = { x: x.place(frame.paper[0]) - 7, y: y.place(frame.paper[1]) - 7 };
    svg.append(svgNode("rect", { class: "paper", ...corner, width: 14, height: 14 }));
  }
}

function startExplorer(box) {
  const data = JSON.parse(box.querySelector("script").textContent);
  const sliders = data.sliders.map(({ name, values, start }) =>
    `<label>${name} = <b></b><input type="range" name="${name}" max="${values.length - 1}" value="${start}"></label>`);
  box.innerHTML = `<div class="sliders">${sliders.join("")}</div>
    <svg viewBox="0 0 430 262" role="img" aria-label="${data.y} against ${data.x}; the values follow"></svg>
    <output class="best"></output><output class="paper"></output>`;

  function show() {
    let index = 0;
    box.querySelectorAll("input").forEach((input, at) => {
      const { values } = data.sliders[at];
      const value = +values[input.valueAsNumber].toPrecision(5);
      input.previousElementSibling.textContent = value;
      input.setAttribute("aria-valuetext", value);
      index = index * values.length + input.valueAsNumber;
    });
    const frame = data.frames[index];
    drawFrame(box.querySelector("svg"), data, frame);
    box.querySelector("output.best").textContent = `● The optimum, on the exact curve: ${frame.bestText}`;
    box.querySelector("output.paper").textContent = `□ ${data.paperLabel}: ${frame.paperText}`;
  }
  box.addEventListener("input", show);
  show();
}

document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".lotsize-explorer").forEach(startExplorer));
