// Plays Buchberger's algorithm: the queue, the basis, and each reduction term by term.

// Text such as `3*x^2 - y`, with raised exponents.
function typeset(text) {
  const pieces = text.replaceAll("*", "·").replaceAll("-", "−").split(/\^(\d+)/);
  return html("span", { class: "math" }, pieces.map((piece, i) => (i % 2 ? html("sup", {}, piece) : piece)));
}

// A polynomial as a row of terms. The one at `chosen` is marked, and those before it stay as they are.
function terms(poly, chosen = -1) {
  const role = (i) => (i === chosen ? " chosen" : i < chosen ? " settled" : "");
  return poly.split(/ (?=[+-] )/).map((term, i) => html("span", { class: `term${role(i)}` }, typeset(term)));
}

class Player {
  constructor(film) {
    this.film = film;
    // A scene has a frame for each of its steps, and one for its remainder.
    this.frames = film.scenes.flatMap((scene) => [...scene.steps, null].map((step, place) => ({ scene, step, place })));
    this.frames.push({ scene: null, step: null, place: 0 });
    const starts = this.frames.flatMap(({ place }, index) => (place === 0 ? [index] : []));
    const moves = {
      back: () => this.index - 1,
      forward: () => this.index + 1,
      "previous-pair": () => starts.findLast((start) => start < this.index) ?? 0,
      "next-pair": () => starts.find((start) => start > this.index) ?? this.index,
    };
    for (const [id, move] of Object.entries(moves)) byId(id).onclick = () => this.go(move());
    const keys = { ArrowLeft: "back", ArrowRight: "forward", PageUp: "previous-pair", PageDown: "next-pair" };
    addEventListener("keydown", (event) => {
      // The page keys scroll, unless the player has the focus.
      const isOurs = event.key.startsWith("Arrow") || byId("film").contains(event.target);
      if (!keys[event.key] || !isOurs || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      this.go(moves[keys[event.key]]());
    });
    byId("position").max = this.frames.length - 1;
    byId("position").oninput = (event) => this.go(Number(event.target.value));
    byId("play").onclick = () => this.play(!this.timer);
    byId("film").hidden = false;
    this.go(0);
  }

  play(on) {
    clearInterval(this.timer);
    this.timer = on ? setInterval(() => this.go(this.index + 1), 700) : null;
    byId("play").textContent = on ? "Pause" : "Play";
  }

  go(index) {
    this.index = Math.min(Math.max(index, 0), this.frames.length - 1);
    const { scene, step, place } = this.frames[this.index];
    if (!scene) this.play(false);
    byId("position").value = this.index;
    byId("counter").textContent = `${this.index + 1} of ${this.frames.length}`;
    fill("stage", (scene ? this.reduction(scene, step, place) : this.ending()).map((line) => html("p", {}, ...line)));

    const pair = ([name, degree, lcm], i) =>
      html("li", { class: i ? "" : "chosen" }, typeset(`${name}: ${lcm}`), html("span", { class: "note" }, ` degree ${degree}`));
    fill("queue", (scene?.queue ?? []).map(pair));

    const isAdded = scene && !step && scene.remainder !== "0";
    const size = scene ? scene.elements + Number(isAdded) : this.film.basis.length;
    const marked = step?.reducers ?? (isAdded ? [size - 1] : []);
    const role = (i) => (i === marked[0] ? "chosen" : marked.includes(i) ? "able" : "");
    const element = (poly, i) => html("li", { class: role(i) }, typeset(`g${i + 1} = ${poly}`));
    fill("basis", this.film.basis.slice(0, size).map(element));
    const chosen = byId("basis").querySelector(".chosen");
    if (chosen) byId("basis").scrollTop = chosen.offsetTop - 60;
  }

  // The lines that describe a frame.
  reduction(scene, step, place) {
    const name = scene.queue[0][0];
    const origin = scene.formula ? typeset(`${name} = ${scene.formula}`) : typeset(`${name}, a generator`);
    const heading = [html("b", {}, "Reducing "), origin, place ? `, after ${count(place, "step")}:` : ":"];
    if (step) {
      return [heading, [terms(step.poly, step.term)], ["Subtract ", typeset(step.multiple), ", which is"], [terms(step.product, 0)]];
    }
    const outcome =
      scene.remainder === "0"
        ? "Nothing is left, so this pair adds nothing."
        : `No term can be reduced. Made monic, this joins the basis as g${scene.elements + 1}.`;
    return [heading, [terms(scene.remainder)], [outcome]];
  }

  ending() {
    const { complete, basis } = this.film;
    return complete
      ? [[html("b", {}, "The queue is empty."), ` This Gröbner basis has ${count(basis.length, "element")}. The result is its reduced form.`]]
      : [[html("b", {}, "The steps end here."), " The problem is too large to show whole."]];
  }
}

