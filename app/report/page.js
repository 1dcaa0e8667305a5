// Adds to report.html a choice of row, values under the pointer, and the saving of pictures.
// Users' text only ever passes through textContent.
"use strict";

/** @param {string} tag @param {string} text @returns {HTMLElement} */
function element(tag, text) {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

function addChoiceOfRow() {
  const rows = [...document.querySelectorAll("details.row")];
  const select = element("select", "");
  select.setAttribute("aria-label", "Row to explain");
  // After Back, the browser would restore the list alone, with no event. So the history keeps the row.
  select.setAttribute("autocomplete", "off");
  for (const row of rows) {
    select.add(new Option(row.firstChild.textContent, "", row.open, row.open));
    row.classList.add("chosen");
  }
  if (history.state?.row < rows.length) {
    select.selectedIndex = history.state.row;
  }
  const show = () => rows.forEach((row, i) => {
    row.open = i === select.selectedIndex;
    row.hidden = !row.open;
  });
  select.addEventListener("change", () => {
    show();
    history.replaceState({row: select.selectedIndex}, "");
  });
  show();
  if (rows.length > 1) {
    document.getElementById("rows").after(select);
  }
}

/**
 * The line of a curve's data whose point lies nearest to the pointer, with the names of its columns.
 * @param {SVGSVGElement} svg @param {PointerEvent} event @returns {string}
 */
function valueOnCurve(svg, event) {
  const x = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse()).x;
  const gaps = svg.querySelector(".curve").getAttribute("d").slice(1).split("L")
    .map((point) => Math.abs(parseFloat(point) - x));
  const lines = svg.querySelector("metadata").textContent.replaceAll('"', "").split("\n");
  const values = lines[1 + gaps.indexOf(Math.min(...gaps))].split(",");
  return lines[0].split(",").map((name, i) => `${name}: ${values[i]}`).join("\n");
}

/** @param {PointerEvent} event @returns {string} */
function valueUnder(event) {
  const svg = event.target.closest("svg");
  if (!svg) {
    return "";
  }
  if (svg.querySelector(".curve")) {
    return valueOnCurve(svg, event);
  }
  // The browser shows a title too, but late. A description it does not show.
  const title = event.target.querySelector(":scope > title");
  if (title) {
    const description = document.createElementNS(svg.namespaceURI, "desc");
    description.textContent = title.textContent;
    title.replaceWith(description);
  }
  return event.target.querySelector(":scope > desc")?.textContent ?? "";
}

function addValuesUnderPointer() {
  const tip = document.body.appendChild(element("div", ""));
  tip.id = "tip";
  tip.hidden = true;
  document.addEventListener("pointermove", (event) => {
    tip.textContent = event.target instanceof Element ? valueUnder(event) : "";
    tip.hidden = !tip.textContent;
    tip.style.left = `${Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 20)}px`;
    tip.style.top = `${event.clientY + 14}px`;
  });
}

/** @param {SVGSVGElement} svg @returns {string} */
function standaloneSvg(svg) {
  const copy = svg.cloneNode(true);
  const style = document.createElementNS(svg.namespaceURI, "style");
  style.textContent = [...document.styleSheets[0].cssRules]
    .filter((rule) => rule.selectorText?.startsWith("svg ")).map((rule) => rule.cssText).join("\n");
  copy.prepend(style);
  copy.setAttribute("style", "font: 12px sans-serif; background: white");
  return new XMLSerializer().serializeToString(copy);
}

/** @param {SVGSVGElement} svg @param {string} kind */
function save(svg, kind) {
  const isPicture = kind === "SVG";
  const text = isPicture ? standaloneSvg(svg) : svg.querySelector("metadata").textContent;
  const link = element("a", "");
  const name = svg.getAttribute("aria-label").toLowerCase().replace(/ \(.*/, "").replace(/[^a-z0-9]+/g, "-");
  link.download = `${name}.${kind.toLowerCase()}`;
  link.href = URL.createObjectURL(new Blob([text], {type: isPicture ? "image/svg+xml" : "text/csv"}));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

function addSaveButtons() {
  for (const svg of document.querySelectorAll("figure > svg")) {
    const buttons = svg.parentNode.appendChild(element("div", ""));
    buttons.className = "save";
    for (const kind of ["SVG", "CSV"]) {
      buttons.appendChild(element("button", `Save ${kind}`)).addEventListener("click", () => save(svg, kind));
    }
  }
}

addChoiceOfRow();
addValuesUnderPointer();
addSaveButtons();
