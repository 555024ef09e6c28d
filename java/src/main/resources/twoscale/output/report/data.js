// Reads the arrays that are packed into the page.

function read(id) {
  const element = document.getElementById(id);
  const text = atob(element.textContent);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new globalThis[`${element.dataset.type}Array`](bytes.buffer);
}

function scale(id) {
  return Number(document.getElementById(id).dataset.scale);
}

function readScaled(id) {
  const factor = scale(id);
  return Float32Array.from(read(id), (value) => value * factor);
}

function magnitudes(vectors) {
  const lengths = new Float32Array(vectors.length / 3);
  return lengths.map((_, k) => Math.hypot(vectors[3 * k], vectors[3 * k + 1], vectors[3 * k + 2]));
}

export function hasStep(step) {
  return document.getElementById(`surface-vonMises-${step}`) !== null;
}

/** The largest component of the displacement, over all the steps in the page. */
export function largestDisplacement() {
  const arrays = document.querySelectorAll("script[id^=surface-displacement-]");
  return 32767 * Math.max(0, ...Array.from(arrays, (element) => scale(element.id)));
}

/** The surface's triangles or the interior's tetrahedra. */
export class Layer {
  constructor(name) {
    this.name = name;
    this.loadMesh("");
  }

  loadMesh(suffix) {
    if (suffix === this.suffix) return;
    this.suffix = suffix;
    this.positions = read(`${this.name}-positions${suffix}`);
    this.corners = read(`${this.name}-corners${suffix}`);
  }

  /** Loads a step's mesh if it has its own, its displacement, and the values for the colour. */
  select(step, field) {
    this.loadMesh(document.getElementById(`${this.name}-positions-${step}`) ? `-${step}` : "");
    this.displacement = readScaled(`${this.name}-displacement-${step}`);
    this.values =
      field === "vonMises"
        ? readScaled(`${this.name}-vonMises-${step}`)
        : magnitudes(this.displacement);
  }
}
