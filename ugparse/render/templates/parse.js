"use strict";

const all = (root, selector) => [...root.querySelectorAll(selector)];

function element(name, text, className = "") {
  return Object.assign(document.createElement(name), { textContent: text, className });
}

/** Fill the panel for a tree's node or a chart's edge, and mark its place in the chart. */
function showFeatures(article, chosen) {
  const { category, start, end, origin, structures } = chosen.dataset;
  const words = all(article, ".spans .word");
  const covered = words.slice(start, end).map((word) => word.textContent);
  const phrase = covered.length > 12 ? [...covered.slice(0, 6), "…", ...covered.slice(-6)] : covered;
  article.querySelector(".features h2").replaceChildren(element("bdi", category), element("bdi", phrase.join(" ")));
  article.querySelector(".origin").textContent = origin;

  const templates = all(article, "template");
  const panel = article.querySelector(".structures");
  const numbers = structures ? structures.split(" ") : [];
  panel.replaceChildren(...numbers.map((number) => templates[number].content.cloneNode(true)));
  if (!numbers.length) panel.append(element("p", "No features to show.", "quiet"));
  panel.classList.remove("narrow");
  panel.classList.toggle("narrow", panel.scrollWidth > panel.clientWidth);
  for (const tag of all(panel, ".tag")) Object.assign(tag, { tabIndex: 0, role: "button", title: "A shared value" });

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

function stepTree(article, step) {
  const trees = all(article, ".tree");
  const position = trees.findIndex((tree) => !tree.hasAttribute("hidden")) + step;
  if (!trees[position]) return;
  const hadFocus = document.activeElement?.closest(".tree");
  trees.forEach((tree, each) => tree.toggleAttribute("hidden", each !== position));
  article.querySelector(".position").textContent = position + 1;
  for (const button of all(article, ".step")) {
    button.setAttribute("aria-disabled", !trees[position + Number(button.dataset.step)]);
  }
  const root = trees[position].querySelector(".node");
  chooseNode(article, root);
  if (hadFocus) root.focus();
  const frame = trees[position].parentNode;
  frame.scrollLeft += root.getBoundingClientRect().left - frame.getBoundingClientRect().left - frame.clientWidth / 2;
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
  found[(found.indexOf(tag.parentNode) + 1) % found.length].querySelector(".tag").focus();
}

const articles = all(document, "article");
const menu = document.getElementById("sentences");

function showSentence() {
  articles.forEach((article, position) => (article.hidden = position !== menu.selectedIndex));
  const article = articles[menu.selectedIndex];
  document.title = article.querySelector("h1").textContent;
  stepTree(article, 0);
}

for (const article of articles) {
  const [sentence, summary] = all(article, "h1, .summary").map((each) => each.textContent);
  menu.add(new Option(`${menu.length + 1}. \u2068${sentence}\u2069 (${summary})`));
  article.addEventListener("mouseover", lightUp);
  article.addEventListener("focusin", lightUp);
  article.addEventListener("click", (event) => {
    const target = event.target.closest(".node, button.edge, .step, .tag");
    if (target?.matches(".node")) chooseNode(article, target);
    else if (target?.matches(".edge")) showFeatures(article, target);
    else if (target?.matches(".step")) stepTree(article, Number(target.dataset.step));
    else if (target) goToNextPlace(target);
  });
}

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (!articles.length || target === menu || event.ctrlKey || event.metaKey || event.altKey) return;
  const article = articles[menu.selectedIndex];
  const node = target.matches(".node") && neighbour(target, key);
  if (node) {
    chooseNode(article, node);
    node.focus();
  } else if (key === "n" || key === "p") stepTree(article, key === "n" ? 1 : -1);
  else if (target.matches(".tag") && (key === "Enter" || key === " ")) goToNextPlace(target);
  else return;
  event.preventDefault();
});

menu.parentNode.hidden = articles.length < 2;
menu.addEventListener("change", showSentence);
if (articles.length) showSentence();
