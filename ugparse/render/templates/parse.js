/* The page for `parse`: what is shown for a node, the layout, and the events. */

/** Fill the panel for a tree's node or a chart's edge, and mark its place in the chart. */
function showFeatures(article, chosen) {
  const { category, start, end, origin, structures } = chosen.dataset;
  const words = all(article, ".spans .word");
  const phrase = abridged(words.slice(start, end).map((word) => word.textContent));
  article.querySelector(".features h2").replaceChildren(element("bdi", category), element("bdi", phrase));
  article.querySelector(".origin").textContent = origin;

  const templates = all(article, "template");
  const numbers = structures ? structures.split(" ") : [];
  const parts = numbers.map((number) => templates[number].content.cloneNode(true));
  const absent = chosen.closest(".tree")?.dataset.absent ?? "No features to show.";
  showMatrices(article.querySelector(".features"), parts.length ? parts : [element("p", absent, "quiet")]);

  words.forEach((word, position) => word.classList.toggle("covered", position >= start && position < end));
  for (const node of all(article, ".node")) node.setAttribute("aria-pressed", node === chosen);
  for (const edge of all(article, "button.edge")) {
    const same = ["category", "start", "end"].every((key) => edge.dataset[key] === chosen.dataset[key]);
    edge.classList.toggle("current", same);
  }
}

/** Only the chosen node of a tree is a stop for the tab key. */
function chooseNode(article, node) {
  for (const each of all(node.parentNode, ".node")) each.tabIndex = each === node ? 0 : -1;
  showFeatures(article, node);
}

function neighbour(node, key) {
  const nodes = all(node.parentNode, ".node");
  const sisters = nodes.filter((each) => each.dataset.mother === node.dataset.mother);
  return {
    ArrowUp: nodes.find((each) => each.dataset.id === node.dataset.mother) ?? node,
    ArrowDown: nodes.find((each) => each.dataset.mother === node.dataset.id) ?? node,
    ArrowLeft: sisters[sisters.indexOf(node) - 1] ?? node,
    ArrowRight: sisters[sisters.indexOf(node) + 1] ?? node,
    Enter: node,
    " ": node,
  }[key];
}

/** Show the tree that is `step` places on among those that the decisions leave. */
function stepTree(article, step) {
  const list = treeLists.get(article);
  const tree = list?.step(step);
  if (!tree) return;
  const hadFocus = document.activeElement?.closest(".tree");
  for (const each of all(article, ".tree")) each.toggleAttribute("hidden", each !== tree);
  for (const each of all(article, ".position")) each.textContent = tree.dataset.number;
  for (const each of all(article, ".probability")) {
    each.textContent = tree.dataset.probability ? `, probability ${tree.dataset.probability}` : "";
  }
  for (const button of all(article, ".step")) {
    button.setAttribute("aria-disabled", !list.has(Number(button.dataset.step)));
  }
  if (fitTree(article)) fitChart(article);
  const first = tree.querySelector(".fails") ?? tree.querySelector(".node");
  chooseNode(article, first);
  if (hadFocus) first.focus();
}

const SMALLEST_SCALE = 0.7; // at which a tree or chart is easy to read

/** Make the tree and the chart fit the window: first by giving them its whole width, then by shrinking them. */
function fitLayout(article) {
  fitTree(article);
  fitChart(article);
}

/** Returns whether the layout has changed. */
function fitTree(article) {
  const wasWide = article.matches(".wide");
  const tree = article.querySelector(".tree:not([hidden])");
  const width = tree ? tree.viewBox.baseVal.width : 0;
  const besidePanel = 0.6 * article.clientWidth - 50;
  // Once wide it stays so, or the page would jump from tree to tree.
  if (article.clientWidth < 820 || width * SMALLEST_SCALE > besidePanel) article.classList.add("wide");
  if (tree) article.querySelector(".trees .zoom").hidden = tree.parentNode.clientWidth > 0.9 * width;
  return wasWide !== article.matches(".wide");
}

function fitChart(article) {
  const spans = article.querySelector(".spans");
  if (!spans) return;
  spans.classList.remove("upright");
  const isActual = spans.closest(".actual") !== null;
  const frame = spans.parentNode;
  spans.style.zoom = "";
  const isTooWide = () => frame.clientWidth < SMALLEST_SCALE * frame.scrollWidth && !isActual;
  if (isTooWide() && !article.querySelector(".tree")) article.classList.add("wide");
  if (isTooWide()) spans.classList.add("upright");
  const scale = shrinkToFit(frame, spans);
  article.querySelector(".chart .zoom").hidden = scale > 0.9 && !spans.matches(".upright");
  if (isActual) spans.style.zoom = "";
}

function toggleZoom(article, button) {
  button.setAttribute("aria-pressed", button.closest(".card").classList.toggle("actual"));
  fitLayout(article);
}

const articles = all(document, "article");
const menu = document.getElementById("sentences");
const treeLists = new Map();

/** A sentence's forest is read only when the sentence is first shown. */
function prepare(article) {
  const [card, panel] = [".trees", ".decisions"].map((selector) => article.querySelector(selector));
  if (!card || treeLists.has(article)) return;
  const list = new TreeList(card);
  treeLists.set(article, list);
  if (!panel) return;
  const words = all(article, ".spans .word").map((word) => word.textContent);
  new DecisionPanel(panel, words, (forest, decisions) => {
    list.restrict(forest, decisions);
    stepTree(article, 0);
  });
}

function showSentence() {
  articles.forEach((article, position) => (article.hidden = position !== menu.selectedIndex));
  const article = articles[menu.selectedIndex];
  document.title = article.querySelector("h1").textContent;
  prepare(article);
  fitLayout(article);
  stepTree(article, 0);
}

for (const article of articles) {
  const [sentence, summary] = all(article, "h1, .summary").map((each) => each.textContent);
  menu.add(new Option(`${menu.length + 1}. \u2068${sentence}\u2069 (${summary})`));
  for (const panel of all(article, ".features")) listenToMatrices(panel);
  article.addEventListener("click", (event) => {
    const target = event.target.closest(".node, button.edge, .step, .zoom");
    if (target?.matches(".node")) chooseNode(article, target);
    else if (target?.matches(".edge")) showFeatures(article, target);
    else if (target?.matches(".step")) stepTree(article, Number(target.dataset.step));
    else if (target) toggleZoom(article, target);
  });
}

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (!articles.length || target.matches("select, [type=search]") || event.ctrlKey || event.metaKey || event.altKey) return;
  const article = articles[menu.selectedIndex];
  const node = target.matches(".node") && neighbour(target, key);
  if (node) {
    chooseNode(article, node);
    node.focus();
  } else if (key === "n" || key === "p") stepTree(article, key === "n" ? 1 : -1);
  else return;
  event.preventDefault();
});

menu.parentNode.hidden = articles.length < 2;
menu.addEventListener("change", showSentence);
window.addEventListener("resize", () => {
  for (const article of articles) article.classList.remove("wide");
  for (const article of articles.filter((each) => !each.hidden)) {
    fitLayout(article);
    for (const panel of all(article, ".features")) fitMatrices(panel);
  }
});
if (articles.length) showSentence();
