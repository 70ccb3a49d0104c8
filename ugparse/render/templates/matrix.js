/*
 * The panel of feature structures: folding, searching, and the places of a shared value.
 *
 * In the markup of matrix.j2, a row is an <i> with the feature, followed by a <span> with its value.
 */

const MANY_FEATURES = 40; // a matrix with more starts partly folded
const FEW_FEATURES = 12; // one with no more needs no tools

const featuresIn = (root) => all(root, ".rows > i");

function fold(feature, isFolded) {
  if (!feature.hasAttribute("aria-expanded")) return;
  feature.setAttribute("aria-expanded", !isFolded);
  feature.nextElementSibling.classList.toggle("folded", isFolded);
}

/** The features on the path to `part`, the innermost first. */
function featuresAbove(part) {
  const found = [];
  for (let at = part; !at.matches(".ugparse-avm"); at = at.parentNode) {
    if (at.matches(".rows > i + span:not(.choice)")) found.push(at.previousElementSibling);
  }
  return found;
}

function showMatrices(panel, parts) {
  panel.querySelector(".structures").replaceChildren(...parts);
  for (const tag of all(panel, ".tag")) Object.assign(tag, { tabIndex: 0, role: "button", title: "A shared value" });
  const features = featuresIn(panel);
  const tools = panel.querySelector(".matrix-tools");
  tools.hidden = features.length <= FEW_FEATURES && !tools.querySelector("input").value;
  for (const feature of tools.hidden ? [] : features) {
    if (feature.nextElementSibling.querySelector(".rows")) {
      Object.assign(feature, { tabIndex: 0, role: "button", ariaExpanded: "true" });
    }
  }
  searchMatrices(panel);
}

/** Unfold as many levels as come to no more than `MANY_FEATURES` rows. */
function foldToSize(matrix) {
  const depths = featuresIn(matrix).map((feature) => [feature, featuresAbove(feature).length]);
  const deepest = depths.map(([, depth]) => depth).sort((a, b) => a - b)[MANY_FEATURES] ?? Infinity;
  for (const [feature, depth] of depths) fold(feature, depth + 1 >= deepest);
}

/** Keep only the rows on a path to what is sought. Several words must come in order along the path: `subj num`. */
function searchMatrices(panel) {
  const sought = panel.querySelector("input").value.toLowerCase().split(/[\s<>:=]+/).filter(Boolean);
  for (const each of all(panel, ".match, .unmatched")) each.classList.remove("match", "unmatched");
  const matches = sought.length ? all(panel, ".rows > i, .ugparse-avm bdi").filter((each) => isSought(each, sought)) : [];
  panel.querySelector(".found").textContent = sought.length ? `${matches.length} found` : "";
  if (!matches.length) all(panel, ".ugparse-avm").forEach(foldToSize);
  else {
    const paths = new Set(matches.flatMap(featuresAbove));
    const found = new Set(matches);
    for (const each of matches) each.classList.add("match");
    for (const feature of featuresIn(panel)) {
      fold(feature, !paths.has(feature) && !found.has(feature));
      if (!paths.has(feature) && ![feature, ...featuresAbove(feature)].some((each) => found.has(each))) {
        for (const part of [feature, feature.nextElementSibling]) part.classList.add("unmatched");
      }
    }
    for (const choice of all(panel, ".rows > .choice")) {
      const isWithin = featuresAbove(choice).some((each) => found.has(each));
      choice.classList.toggle("unmatched", !isWithin && !choice.querySelector(".match"));
    }
  }
  fitMatrices(panel);
}

function isSought(part, sought) {
  const has = (each, word) => each.textContent.toLowerCase().includes(word);
  if (!has(part, sought.at(-1))) return false;
  const earlier = sought.slice(0, -1);
  for (const feature of featuresAbove(part)) if (earlier.length && has(feature, earlier.at(-1))) earlier.pop();
  return !earlier.length;
}

function fitMatrices(panel) {
  const frame = panel.querySelector(".structures");
  const matrices = all(frame, ".ugparse-avm");
  frame.classList.remove("narrow");
  for (const matrix of matrices) matrix.style.zoom = "";
  frame.classList.toggle("narrow", frame.scrollWidth > frame.clientWidth);
  for (const matrix of matrices) {
    const scale = (frame.clientWidth - 8) / matrix.offsetWidth;
    if (scale < 1) matrix.style.zoom = Math.max(0.97 * scale, 0.6);
  }
  panel.style.setProperty("--height", `${panel.offsetHeight}px`);
}

/** Every place in its structure of the shared value that `target` is in. The first spells it out. */
function places(target) {
  const shared = target.closest(".shared");
  return shared ? all(shared.closest(".ugparse-avm"), `[data-tag="${shared.dataset.tag}"]`) : [];
}

function lightUp(event) {
  for (const each of all(document, ".lit")) each.classList.remove("lit");
  for (const each of places(event.target)) each.classList.add("lit");
}

function goToNextPlace(tag) {
  const found = places(tag);
  const next = found[(found.indexOf(tag.parentNode) + 1) % found.length];
  for (const feature of featuresAbove(next)) fold(feature, false);
  for (let at = next; (at = at.closest(".unmatched")); ) {
    for (const part of [at, at.previousElementSibling]) part?.classList.remove("unmatched");
  }
  next.querySelector(".tag").focus();
}

function listenToMatrices(panel) {
  function press(target) {
    if (target.matches(".tag")) goToNextPlace(target);
    else if (target.matches("i")) fold(target, target.getAttribute("aria-expanded") === "true");
    else if (target.matches(".folded")) fold(target.previousElementSibling, false);
    else for (const feature of featuresIn(panel)) fold(feature, target.dataset.fold === "true");
    fitMatrices(panel);
  }
  document.addEventListener("mouseover", lightUp);
  document.addEventListener("focusin", lightUp);
  panel.querySelector("input").addEventListener("input", () => searchMatrices(panel));
  panel.addEventListener("click", (event) => {
    const target = event.target.closest(".tag, i[aria-expanded], .folded, [data-fold]");
    if (target) press(target);
  });
  panel.addEventListener("keydown", (event) => {
    if (!event.target.matches(".tag, i[aria-expanded]") || !["Enter", " "].includes(event.key)) return;
    press(event.target);
    event.preventDefault();
  });
}
