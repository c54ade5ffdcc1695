"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const economy = document.getElementById("economy");
const counterfactual = document.getElementById("counterfactual");

// Show the items for the reader's choices, and only the sections that have any.
function show() {
  for (const section of all("section[data-section]")) {
    const subject = (section.querySelector("[data-own]") ?? economy)?.value;
    const items = all("[data-item]", section);
    const matching = items.filter((item) => item.dataset.subject === subject);
    const built = new Set(matching.map((item) => item.dataset.counterfactual).filter(Boolean));
    const shown = built.has(counterfactual?.value) ? counterfactual.value : "baseline";
    for (const item of items) {
      const { subject: itsSubject = subject, counterfactual: its = shown } = item.dataset;
      item.hidden = itsSubject !== subject || its !== shown;
    }
    section.hidden = items.every((item) => item.hidden);
    all("#contents li").find((row) => row.firstChild.hash.slice(1) === encodeURI(section.id)).hidden =
      section.hidden;
    const note = section.querySelector(".absent");
    note.hidden = section.hidden || !built.size || shown === counterfactual?.value;
    note.textContent = `This part is not built for ${counterfactual?.value}, so it shows the baseline.`;
  }
}

// A link to an item first makes the choices under which it appears.
function reveal(event) {
  const item = document.getElementById(event.target.closest("a[href^='#item-']")?.hash.slice(1));
  if (!item) return;
  const menu = item.closest("section").querySelector("[data-own]") ?? economy;
  if (item.dataset.subject) menu.value = item.dataset.subject;
  if (item.dataset.counterfactual) counterfactual.value = item.dataset.counterfactual;
  item.open = true;
  show();
}

document.addEventListener("change", show);
document.addEventListener("click", reveal);
window.addEventListener("pageshow", show);
show();
