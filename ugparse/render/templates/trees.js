/* The trees that Next and Previous go through. The first few came drawn, with their features; any other is drawn here. */

class TreeList {
  constructor(card) {
    this.frame = card.querySelector(".scroll");
    this.ready = all(card, ".tree");
    this.ready.forEach((tree, position) => (tree.dataset.number = grouped(BigInt(card.dataset.first) + BigInt(position + 1))));
    this.hasFeatures = this.frame.querySelector('.node:not([data-structures=""])') !== null;
    this.seen = this.ready;
    this.rest = [].values();
    this.position = 0;
  }

  /** Go through the trees of `forest` from now on: first those that came drawn and obey the `decisions`. */
  restrict(forest, decisions) {
    for (const tree of all(this.frame, ".tree")) if (!this.ready.includes(tree)) tree.remove();
    this.seen = this.ready.filter((tree) => {
      const keys = new Set(keysOf(tree));
      return [...decisions].every(([phrase, isWanted]) => keys.has(phraseKey(phrase)) === isWanted);
    });
    this.rest = this.others(forest, this.seen.map((tree) => keysOf(tree).join()));
    this.position = 0;
  }

  *others(forest, skipped) {
    for (let position = 0n; position < forest.trees; position++) {
      const { root, number } = forest.tree(position);
      const tree = drawTree(root);
      const twin = skipped.indexOf(keysOf(tree).join());
      if (twin >= 0) {
        skipped.splice(twin, 1);
        continue;
      }
      tree.dataset.number = grouped(number + 1n);
      tree.setAttribute("aria-label", `Tree ${number + 1n}`);
      // A PCFG's trees are numbered by probability, which is known only for those that came drawn.
      if (this.ready[0].dataset.probability) tree.dataset.number = "(unranked)";
      if (this.hasFeatures) tree.dataset.absent = `This page has the features of its first trees only. For this one's, parse with --tree ${number + 1n}.`;
      yield this.frame.appendChild(tree);
    }
  }

  has(step) {
    while (this.seen.length <= this.position + step) {
      const { value, done } = this.rest.next();
      if (done) return false;
      this.seen.push(value);
    }
    return this.position + step >= 0;
  }

  step(step) {
    return this.has(step) ? this.seen[(this.position += step)] : null;
  }
}

const keysOf = (tree) => all(tree, ".node").map((node) => phraseKey(node.dataset));

function shape(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, value);
  made.append(...children);
  return made;
}

const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: "15px Helvetica, Arial, sans-serif" });
const [LEVEL, LINE, PADDING] = [46, 24, 20]; // in pixels, as in svg.py

/** A hidden `<svg>` like those of parse_section.html.j2. Each node has room for its daughters, and stands above them. */
function drawTree(root) {
  const boxes = [];
  function measure(item, mother, depth) {
    const isWord = typeof item === "string";
    const box = { item, isWord, mother, id: boxes.length, y: LINE / 2 + depth * LEVEL, text: isWord ? item : item.category };
    boxes.push(box);
    box.own = ruler.measureText(box.text).width + PADDING;
    box.below = isWord ? [] : (item.children.length ? item.children : ["∅"]).map((child) => measure(child, box, depth + 1));
    box.inner = box.below.reduce((sum, each) => sum + each.width, 0);
    box.width = Math.max(box.own, box.inner);
    return box;
  }
  function place(box, left) {
    box.below.reduce((at, each) => place(each, at) + each.width, left + (box.width - box.inner) / 2);
    const centre = box.below.length ? (box.below[0].x + box.below.at(-1).x) / 2 : 0;
    box.x = Math.min(Math.max(centre, left + box.own / 2), left + box.width - box.own / 2);
    return left;
  }
  place(measure(root, null, 0), 0);

  const branches = boxes.slice(1).map(({ mother, x, y }) => `M${mother.x} ${mother.y + 11}L${x} ${y - 11}`);
  const labels = boxes.map(({ item, isWord, mother, id, x, y, text, own }) => {
    const label = shape("text", { x, y: y + 5 }, text);
    if (isWord) return shape("g", { class: "word" }, label);
    const frame = shape("rect", { x: x - own / 2 + 2, y: y - 11, width: own - 4, height: 22, rx: 5 });
    const node = shape("g", { class: "node", role: "button", tabindex: -1 }, frame, label);
    const { children, ...data } = item;
    Object.assign(node.dataset, data, { id, mother: mother?.id ?? "" });
    return node;
  });
  const [width, height] = [Math.ceil(boxes[0].width), Math.max(...boxes.map(({ y }) => y)) + LINE / 2 + 2];
  const attributes = { class: "tree", role: "group", viewBox: `0 0 ${width} ${height}`, style: `--width:${width}px`, hidden: "" };
  return shape("svg", attributes, shape("path", { d: branches.join("") }), ...labels);
}
