"use strict";

const collator = new Intl.Collator(undefined, { numeric: true });
const folded = (text) => text.normalize("NFC").toLowerCase();

function compareCells(first, second) {
  if (!("key" in first.dataset)) return collator.compare(first.textContent, second.textContent);
  const [left, right] = [first, second].map((cell) => Number(cell.dataset.key));
  return (left > right) - (left < right);
}

for (const listing of document.querySelectorAll(".listing")) {
  const body = listing.querySelector("tbody");
  const rows = [...body.rows];
  const texts = rows.map((row) => folded([...row.cells].map((cell) => cell.textContent).join("\t")));
  const headings = listing.querySelectorAll("th");

  headings.forEach((heading, column) => {
    heading.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const each of headings) each.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      body.replaceChildren();
      body.append(...[...rows].sort((first, second) => sign * compareCells(first.cells[column], second.cells[column])));
    });
  });

  listing.querySelector("input").addEventListener("input", (event) => {
    const wanted = folded(event.target.value.trim());
    rows.forEach((row, position) => (row.hidden = !texts[position].includes(wanted)));
    const found = rows.filter((row) => !row.hidden).length;
    listing.querySelector("output").textContent = wanted ? `${found.toLocaleString("en")} found in ` : "";
  });
}
