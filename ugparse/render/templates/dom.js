/* Small helpers for the other scripts of the page for `parse`. */

const all = (root, selector) => [...root.querySelectorAll(selector)];
const grouped = (number) => number.toLocaleString("en");
const abridged = (words) => (words.length > 12 ? [...words.slice(0, 6), "…", ...words.slice(-5)] : words).join(" ");

function element(name, text, className = "") {
  return Object.assign(document.createElement(name), { textContent: text, className });
}

/** Scale `content` down until `frame` need not scroll sideways. Returns the scale. */
function shrinkToFit(frame, content) {
  let scale = 1;
  content.style.zoom = "";
  // Borders and letters do not shrink quite in proportion, so it may take a few tries.
  for (let tries = 0; tries < 6 && frame.scrollWidth > frame.clientWidth; tries++) {
    scale *= (0.99 * frame.clientWidth) / frame.scrollWidth;
    content.style.zoom = scale;
  }
  return scale;
}
