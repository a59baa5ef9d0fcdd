// Turns the open page into the whole book, for pdf.py to print.

async function chapter(name) {
  const text = await (await fetch(`${name}.html`)).text();
  const article = new DOMParser().parseFromString(text, "text/html").querySelector("article");
  article.querySelectorAll(".headerlink, .toctree-wrapper, .lotsize-links, .lotsize-ways")
    .forEach((node) => node.remove());
  article.querySelectorAll("details").forEach((node) => (node.open = true));
  article.querySelectorAll("[id]").forEach((node) => (node.id = `${name}:${node.id}`));
  for (const link of article.querySelectorAll("a[href]:not([href^=http])")) {
    const [file, anchor] = link.getAttribute("href").split("#");
    const page = file.replace(/\.html.*/, "") || name;
    // A link that leads out of the book is dropped. What it holds, such as a figure, stays.
    if (link.hasAttribute("download") || file.startsWith("../")) link.replaceWith(...link.childNodes);
    else link.href = anchor ? `#${page}:${anchor}` : `#${page}`;
  }
  article.id = name;
  return article;
}

async function bind(names, version) {
  const articles = await Promise.all(names.map(chapter));
  const cover = document.createElement("article");
  const titles = articles.map((article) => article.querySelector("h1").textContent);
  const lines = names.map((name, at) =>
    `<li><a href="#${name}">${at ? titles[at] : "Overview"}</a><span id="page-of-${name}">0</span></li>`);
  cover.className = "lotsize-cover";
  cover.innerHTML = `<p class="title">${titles[0]}</p><p>The lotsize developers. Version ${version}.
    Text and figures: CC BY 4.0.</p><ul>${lines.join("")}</ul>`;
  articles[0].querySelector("h1").textContent = "Overview";
  document.title = titles[0];
  document.documentElement.dataset.theme = "light";
  document.body.replaceChildren(cover, ...articles);
  document.querySelectorAll(".lotsize-explorer").forEach(startExplorer);
  await Promise.all([...document.images].map((image) => image.decode()));
  await MathJax.typesetPromise();
  await document.fonts.ready;
}

function numberPage(name, number) {
  document.getElementById(`page-of-${name}`).textContent = number;
}
