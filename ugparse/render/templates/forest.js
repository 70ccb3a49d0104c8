/*
 * A packed forest, as `forest_data.py` writes it, and the part of it that some decisions leave.
 *
 * A *phrase* is a category over some words, made by one rule or entry. A *decision* says that the tree has a phrase, or
 * lacks it. Trees are never listed: they are counted by inside and outside passes, with integers of any size.
 */

const phraseKey = ({ category, start, end, source }) => [category, start, end, source].join(" ");
const treesOf = (edge) => (edge ? edge.trees : 1n);

class Forest {
  /** `edges` come after their parts. Each has `ways` to be derived, and `trees`. */
  constructor(edges, roots) {
    Object.assign(this, { edges, roots });
    this.trees = roots.reduce((sum, { edge }) => sum + edge.trees, 0n);
  }

  /** A way's `offset` is the number of its first tree among its edge's, and likewise a root's among all. */
  static read({ edges: rows, roots: numbers, sources }) {
    const edges = [];
    const phrases = new Map();
    for (const [category, start, end, ...rest] of rows) {
      const edge = { category, start, end, ways: [], trees: 0n };
      for (let at = 0; at < rest.length; at += 3) {
        const [source, left, right] = [rest[at], edges[rest[at + 1]], edges[rest[at + 2]]];
        let phrase = null;
        if (category !== null && start < end) {
          const made = { category, start, end, source, origin: sources[source].origin };
          if (!phrases.has(phraseKey(made))) phrases.set(phraseKey(made), made);
          phrase = phrases.get(phraseKey(made));
        }
        edge.ways.push({ source, ...sources[source], left, right, phrase, offset: edge.trees, radix: treesOf(right) });
        edge.trees += treesOf(left) * treesOf(right);
      }
      edges.push(edge);
    }
    let total = 0n;
    const roots = numbers.map((number) => ({ edge: edges[number], offset: (total += edges[number].trees) - edges[number].trees }));
    return new Forest(edges, roots);
  }

  /** The forest of the trees that obey `decisions`, a map from phrases to true or false. */
  restricted(decisions) {
    const wanted = [...decisions.keys()].filter((phrase) => decisions.get(phrase));
    const bits = new Map(wanted.map((phrase, position) => [phrase, 1n << BigInt(position)]));
    const maskOf = (phrases) => phrases.reduce((mask, phrase) => mask | bits.get(phrase), 0n);
    // An edge is split by which of the wanted phrases it holds. Those over fewer words it must hold, so few splits last.
    const splits = new Map([[undefined, new Map([[0n, undefined]])]]);
    const edges = [];
    for (const edge of this.edges) {
      const { start, end } = edge;
      const needed = maskOf(wanted.filter((each) => start <= each.start && each.end <= end && each.end - each.start < end - start));
      const split = new Map();
      for (const way of edge.ways) {
        if (decisions.get(way.phrase) === false) continue;
        for (const [leftMask, left] of splits.get(way.left)) {
          for (const [rightMask, right] of splits.get(way.right)) {
            const mask = leftMask | rightMask | (bits.get(way.phrase) ?? 0n);
            if ((mask & needed) !== needed) continue;
            if (!split.has(mask)) split.set(mask, { ...edge, ways: [], trees: 0n });
            split.get(mask).ways.push({ ...way, left, right });
            split.get(mask).trees += treesOf(left) * treesOf(right);
          }
        }
      }
      splits.set(edge, split);
      edges.push(...split.values());
    }
    const roots = this.roots.map(({ edge, offset }) => ({ edge: splits.get(edge).get(maskOf(wanted)), offset }));
    return new Forest(edges, roots.filter(({ edge }) => edge));
  }

  /** The phrases that some of the trees have and others lack, each with how many have it. */
  disputed() {
    const outside = new Map(this.roots.map(({ edge }) => [edge, 1n]));
    const counts = new Map();
    const add = (map, key, amount) => key && map.set(key, (map.get(key) ?? 0n) + amount);
    for (const edge of [...this.edges].reverse()) {
      const around = outside.get(edge);
      for (const { left, right, phrase } of around ? edge.ways : []) {
        add(outside, left, around * treesOf(right));
        add(outside, right, around * treesOf(left));
        add(counts, phrase, around * treesOf(left) * treesOf(right));
      }
    }
    return [...counts].filter(([, trees]) => trees < this.trees);
  }

  /** The tree at `position`, and its `number` in the whole forest. A node has `children`, of which words are strings. */
  tree(position) {
    for (const { edge, offset } of this.roots) {
      if (position < edge.trees) {
        const { nodes, number } = unpack(edge, position, 0);
        return { root: nodes[0], number: offset + number };
      }
      position -= edge.trees;
    }
  }
}

/** The nodes of one of an edge's trees. An edge over no words has no place of its own, so it is told its `start`. */
function unpack(edge, position, start) {
  if (!edge) return { nodes: [], number: 0n };
  const way = edge.ways.find(({ left, right }) => (position -= treesOf(left) * treesOf(right)) < 0n);
  position += treesOf(way.left) * treesOf(way.right);
  const left = unpack(way.left, position / treesOf(way.right), start);
  const right = unpack(way.right, position % treesOf(way.right), start + (way.left ? way.left.end - way.left.start : 0));
  const children = way.word === null ? [...left.nodes, ...right.nodes] : [way.word];
  const node = { category: edge.category, start, end: start + edge.end - edge.start, source: way.source, origin: way.origin, children };
  return { nodes: edge.category === null ? children : [node], number: way.offset + left.number * way.radix + right.number };
}
