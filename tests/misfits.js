// What a reader can't see of a page at the window's present width. It is run in both browsers.
() => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const place = (node) => node.getBoundingClientRect();
  const overflows = (box) => box.scrollWidth > box.clientWidth + 1;
  const right = place(document.querySelector("article")).right + 1;

  // Scrolled to its far corner, a table still has its rows and columns, its headings and its rows' labels.
  function losesLabels(box) {
    box.scrollTo({ left: box.scrollWidth, top: box.scrollHeight, behavior: "instant" });
    const isTable = all("td", box).every((cell) => getComputedStyle(cell).display === "table-cell");
    const rowLabelsShow = all("tbody th", box).every((label) => place(label).left >= place(box).left - 1);
    const headingsShow = place(box.querySelector("thead th")).top >= place(box).top - 1;
    return !(isTable && rowLabelsShow && headingsShow);
  }

  const misfits = [
    ...[document.documentElement].filter(overflows),
    ...all(".lotsize-cells td").filter((cell) => overflows(cell) || place(cell).right > right),
    ...all("article div.math").filter((formula) => overflows(formula) || formula.querySelector("mjx-labels")),
    ...all(".lotsize-equation > span").filter((number) => place(number).right > right),
    ...all(".lotsize-scroll").filter(losesLabels),
  ];
  return misfits.map((node) => `${node.tagName}: ${node.textContent.slice(0, 80)}`);
}
