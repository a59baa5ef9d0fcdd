// What the other scripts share, and small repairs to the theme.

const siteRoot = new URL("..", document.currentScript.src);

function element(name, properties = {}, ...children) {
  const node = Object.assign(document.createElement(name), properties);
  node.append(...children);
  return node;
}

// Data comes as a script, because a page that is opened from file:// may not fetch.
function loadScript(address) {
  return new Promise((onload, onerror) => document.head.append(element("script", { src: address, onload, onerror })));
}

// The papers, and every ID with its citation. They are loaded when they are first needed.
let resultsLoaded;
async function results() {
  await (resultsLoaded ??= loadScript(new URL("results.js", siteRoot)));
  return window.lotsizeResults;
}

// From file://, a browser ignores `download` and shows the file. Save it from a script instead.
async function saveLocalFile(event) {
  const link = event.target.closest('a[download]:is([href$=".ipynb"], [href$=".json"])');
  if (!link || location.protocol !== "file:") return;
  event.preventDefault();
  await loadScript(`${link.href}.js`);
  const href = URL.createObjectURL(new Blob([window.lotsizeFile], { type: "application/octet-stream" }));
  element("a", { href, download: link.href.split("/").pop() }).click();
}

// On a phone the contents open as a drawer, which would cover the section that was chosen.
function closeDrawer(event) {
  const link = event.target.closest("dialog a[href]");
  if (link) link.closest("dialog").close();
}

function idInAddress() {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {  // a stray per cent sign
    return location.hash.slice(1);
  }
}

// An address that names nothing in a chapter is looked for in the chapter's audit.
function followToAudit() {
  const audit = location.pathname.split("/").pop().replace(".html", "-audit.html");
  const isLost = location.hash && !document.getElementById(idInAddress());
  if (isLost && document.querySelector(`article a[href="${audit}"]`)) location.replace(audit + location.hash);
}

// A slider or a switch stays as the reader left it, after Back or a reload.
function keepSetting(input, name) {
  const key = `${location.pathname} ${name}`;
  const property = input.type === "checkbox" ? "checked" : "value";
  input[property] = JSON.parse(sessionStorage.getItem(key)) ?? input[property];
  input.addEventListener("input", () => sessionStorage.setItem(key, JSON.stringify(input[property])));
}

document.addEventListener("DOMContentLoaded", followToAudit);
window.addEventListener("hashchange", followToAudit);
document.addEventListener("click", saveLocalFile);
document.addEventListener("click", closeDrawer, true);
