// Draws the frames that lotsize computed when the book was built. It knows no model.

function svgNode(name, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  Object.entries(attributes).forEach(([key, value]) => node.setAttribute(key, value));
  node.textContent = text;
  return node;
}

// A linear scale from the values to the pixels `from` to `to`, with at most `most` round ticks.
function axisScale(values, from, to, most) {
  const finite = values.filter((value) => value !== null);
  const margin = (Math.max(...finite) - Math.min(...finite)) * 0.05 || 1;
  const low = Math.min(...finite) - margin, high = Math.max(...finite) + margin;
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (power * factor) <= most);
  const ticks = [];
  for (let at = Math.ceil(low / step); at * step <= high; at++) ticks.push(+(at * step).toPrecision(9));
  return { ticks, place: (value) => from + ((value - low) / (high - low)) * (to - from) };
}

// The picture is drawn at its real width, so that its text is never scaled down.
function drawFrame(svg, data, frame) {
  const width = svg.clientWidth || 430;
  const left = 72, right = width - 14, top = 26, bottom = 236;
  const x = axisScale([...frame.x, frame.best[0], frame.paper[0]], left, right, width < 400 ? 5 : 7);
  const y = axisScale([...frame.y, frame.best[1], frame.paper[1]], bottom, top, 6);
  const label = (value) => (Math.abs(value) >= 1e7 ? value.toExponential() : value);
  svg.setAttribute("viewBox", `0 0 ${width} 280`);
  svg.replaceChildren();
  for (const tick of x.ticks) {
    svg.append(svgNode("path", { class: "grid", d: `M${x.place(tick)} ${top}V${bottom}` }));
    svg.append(svgNode("text", { x: x.place(tick), y: bottom + 16, "text-anchor": "middle" }, tick));
  }
  for (const tick of y.ticks) {
    svg.append(svgNode("path", { class: "grid", d: `M${left} ${y.place(tick)}H${right}` }));
    svg.append(svgNode("text", { x: left - 4, y: y.place(tick) + 4, "text-anchor": "end" }, label(tick)));
  }
  svg.append(svgNode("text", { x: right, y: bottom + 38, "text-anchor": "end" }, data.x));
  svg.append(svgNode("text", { x: 0, y: 14 }, data.y));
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
  const inputs = data.sliders.map(({ name, values, start }) =>
    element("input", { type: "range", name, max: values.length - 1, value: start, autocomplete: "off" }));
  inputs.forEach((input) => keepSetting(input, input.name));
  const labels = data.sliders.map(({ label }, at) => element("label", {}, `${label} = `, element("b"), inputs[at]));
  const svg = svgNode("svg", { role: "img", "aria-label": `${data.y} against ${data.x}; the values follow` });
  const best = element("output", { className: "best" });
  const paper = element("output", { className: "paper" });
  box.querySelector(".controls").replaceChildren(element("div", { className: "sliders" }, ...labels), svg, best, paper);

  function show() {
    let index = 0;
    inputs.forEach((input, at) => {
      const { values, written } = data.sliders[at];
      input.previousElementSibling.textContent = written[input.valueAsNumber];
      input.setAttribute("aria-valuetext", written[input.valueAsNumber]);
      index = index * values.length + input.valueAsNumber;
    });
    const frame = data.frames[index];
    drawFrame(svg, data, frame);
    best.textContent = `● The optimum, on the exact curve: ${frame.bestText}`;
    paper.textContent = `□ ${data.paperLabel}: ${frame.paperText}`;
  }
  box.addEventListener("input", show);
  window.addEventListener("resize", show);
  show();
}

document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".lotsize-explorer").forEach(startExplorer));
