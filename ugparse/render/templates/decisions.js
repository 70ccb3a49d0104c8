/* Choosing a tree by the phrases that tell it from the others, as in treebanking by discriminants. */

const MOST_QUESTIONS = 60;

class DecisionPanel {
  /** `changed` is called with what is left of the forest, and the decisions. */
  constructor(panel, words, changed) {
    Object.assign(this, { panel, words, changed });
    this.whole = Forest.read(JSON.parse(panel.dataset.forest));
    this.decisions = new Map();
    this.search = panel.querySelector("input");
    this.search.addEventListener("input", () => this.ask());
    panel.hidden = false;
    this.update();
  }

  decide(phrase, isWanted) {
    if (isWanted === undefined) this.decisions.delete(phrase);
    else this.decisions.set(phrase, isWanted);
    this.search.value = "";
    this.update();
    (this.panel.querySelector(".open button") ?? this.panel.querySelector(".made button:last-child"))?.focus({ preventScroll: true });
  }

  update() {
    const forest = this.decisions.size ? this.whole.restricted(this.decisions) : this.whole;
    // The shortest first, which are the easiest to judge. Over the same words, an equal count means the same question.
    const length = ({ start, end }) => end - start;
    const sorted = forest.disputed().sort(([a], [b]) => length(a) - length(b) || a.start - b.start);
    const seen = new Set();
    this.questions = sorted.filter(([{ start, end }, trees]) => seen.size < seen.add(`${start} ${end} ${trees}`).size);
    if (this.questions.length < MOST_QUESTIONS / 10) this.questions = sorted;
    this.trees = forest.trees;
    this.panel.querySelector(".left").textContent = `${grouped(forest.trees)} tree${forest.trees > 1n ? "s" : ""} left`;
    this.panel.querySelector(".made").replaceChildren(...[...this.decisions].map((each) => this.undoButton(...each)));
    this.ask();
    this.changed(forest, this.decisions);
  }

  ask() {
    const sought = this.search.value.trim().toLowerCase();
    const text = (phrase) => [phrase.category, ...this.words.slice(phrase.start, phrase.end)].join(" ").toLowerCase();
    const found = this.questions.filter(([phrase]) => text(phrase).includes(sought));
    const rows = found.slice(0, MOST_QUESTIONS).map((each) => this.question(...each));
    const note = (message) => rows.push(element("p", message, "quiet"));
    if (found.length > rows.length) note(`${grouped(found.length - rows.length)} longer phrases are not listed. Decide some of these, or search.`);
    else if (this.questions.length && !found.length) note("No such phrase is in doubt.");
    else if (!found.length && this.trees > 1n) note("These trees have the same phrases. Next and Previous go through them.");
    this.search.hidden = this.questions.length < MOST_QUESTIONS / 10;
    this.panel.querySelector(".open").replaceChildren(...rows);
    this.panel.querySelector(".open").scrollTop = 0;
  }

  /** Its place tells a phrase from its like elsewhere in the sentence. */
  question(phrase, trees) {
    const row = Object.assign(element("div", "", "decision"), { role: "listitem" });
    const what = element("div", "");
    const place = phrase.end - phrase.start > 1 ? `words ${phrase.start + 1}–${phrase.end}` : `word ${phrase.end}`;
    const detail = `${place} · ${phrase.origin} · in ${grouped(trees)} tree${trees > 1n ? "s" : ""}`;
    what.append(element("strong", phrase.category), element("bdi", this.wordsOf(phrase)), element("small", detail));
    row.append(what, this.button("Yes", phrase, true), this.button("No", phrase, false));
    return row;
  }

  undoButton(phrase, isWanted) {
    const button = this.button(`${isWanted ? "Yes" : "No"}: ${phrase.category} \u2068${this.wordsOf(phrase)}\u2069`, phrase);
    button.classList.add(isWanted ? "good" : "bad");
    button.title = `${phrase.origin}. Click to take it back.`;
    return button;
  }

  button(text, phrase, isWanted) {
    return Object.assign(element("button", text, "control"), { onclick: () => this.decide(phrase, isWanted) });
  }

  wordsOf({ start, end }) {
    return abridged(this.words.slice(start, end));
  }
}
