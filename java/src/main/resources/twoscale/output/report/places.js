// Places on the body: what a ray meets, the marks of the model, and what the view opens on.
import * as THREE from "three";

const MARK_COLOURS = { support: "#14632f", load: "#b0209a", probe: "#1a2230", spot: "#cf2a27" };

/** Damage above this counts as a crack. */
const CRACKED = 0.5;

const vector = (array, point) => new THREE.Vector3().fromArray(array, 3 * point);

/** The first point of the drawn body on a ray, with its undeformed place and its value. */
export function pick(scene, ray) {
  const magnification = scene.uniforms.magnification.value;
  const triangle = new THREE.Triangle();
  const ends = [triangle.a, triangle.b, triangle.c];
  const [hit, shift] = [new THREE.Vector3(), new THREE.Vector3()];
  let first = null;
  for (const mesh of [scene.surface, scene.cutFace].filter((mesh) => mesh.visible)) {
    const { position, displacement, value } = mesh.geometry.attributes;
    const corners = mesh.geometry.index.array;
    for (let at = 0; at < corners.length; at += 3) {
      for (let k = 0; k < 3; k++) {
        shift.fromBufferAttribute(displacement, corners[at + k]);
        ends[k].fromBufferAttribute(position, corners[at + k]).addScaledVector(shift, magnification);
      }
      if (!ray.intersectTriangle(...ends, false, hit)) continue;
      const found = { distance: hit.distanceTo(ray.origin), place: new THREE.Vector3(), value: 0 };
      triangle.getBarycoord(hit, shift)?.toArray().forEach((weight, k) => {
        found.place.addScaledVector(vector(position.array, corners[at + k]), weight);
        found.value += weight * value.array[corners[at + k]];
      });
      const isDrawn = mesh === scene.cutFace || !scene.isCutAway(found.place);
      if (isDrawn && (!first || found.distance < first.distance)) first = found;
    }
  }
  return first;
}

/** What is drawn under the pointer. */
export function pickAt(scene, { offsetX, offsetY, target }) {
  const caster = new THREE.Raycaster();
  const x = (2 * offsetX) / target.clientWidth - 1;
  caster.setFromCamera({ x, y: 1 - (2 * offsetY) / target.clientHeight }, scene.camera);
  return pick(scene, caster.ray);
}

function nearestDisplacement(layer, { x, y, z }) {
  const xyz = layer.positions;
  let [nearest, least] = [0, Infinity];
  for (let at = 0; at < xyz.length; at += 3) {
    const squared = (xyz[at] - x) ** 2 + (xyz[at + 1] - y) ** 2 + (xyz[at + 2] - z) ** 2;
    if (squared < least) [nearest, least] = [at / 3, squared];
  }
  return vector(layer.displacement, nearest);
}

/** The supports, loads, probes and hot spots, as dots with labels. They move with the body. */
export class Marks {
  constructor(scene, labels) {
    Object.assign(this, { scene, labels, marks: [] });
  }

  select(step, origin, layer) {
    for (const { dots } of this.marks) dots.removeFromParent().geometry.dispose();
    this.marks = Array.from(document.querySelectorAll("[data-mark]"))
      .filter((source) => (source.closest("[data-step]")?.dataset.step ?? step) === step)
      .filter((source) => source.dataset.points)
      .map((source) => {
        const kind = source.dataset.mark;
        const xyz = source.dataset.points.split(" ").map((text, k) => text - origin[k % 3]);
        const places = Array.from({ length: xyz.length / 3 }, (_, k) => vector(xyz, k));
        const label = document.createElement("span");
        label.textContent = (["support", "probe"].includes(kind) ? `${kind} ` : "") + source.textContent;
        label.style.background = MARK_COLOURS[kind];
        const look = { color: MARK_COLOURS[kind], size: 7, sizeAttenuation: false };
        const material = new THREE.PointsMaterial({ ...look, depthTest: places.length > 1 });
        const dots = new THREE.Points(new THREE.BufferGeometry(), material);
        dots.renderOrder = 1;
        this.scene.scene.add(dots);
        return { kind, places, label, dots, shifts: places.map((p) => nearestDisplacement(layer, p)) };
      });
    this.labels.replaceChildren(...this.marks.map((mark) => mark.label));
  }

  /** Follows the deformation and the cut. */
  update(magnification, isShown) {
    for (const mark of this.marks) {
      mark.drawn = mark.places
        .map((place, k) => place.clone().addScaledVector(mark.shifts[k], magnification))
        .filter((_, k) => isShown && !this.scene.isCutAway(mark.places[k], 1e-3));
      mark.dots.geometry.dispose();
      mark.dots.geometry = new THREE.BufferGeometry().setFromPoints(mark.drawn);
    }
  }

  /** Follows the camera. */
  placeLabels() {
    for (const { label, drawn } of this.marks) {
      const seen = drawn?.[drawn.length >> 1]?.clone().project(this.scene.camera);
      label.hidden = !seen || Math.abs(seen.z) > 1;
      if (seen) Object.assign(label.style, { left: `${50 + 50 * seen.x}%`, top: `${50 - 50 * seen.y}%` });
    }
  }
}

/** A view of the crack: a cut across its longest side, seen nearly head on. */
export function crackView(layer, damage) {
  const box = new THREE.Box3();
  damage?.forEach((value, k) => value > CRACKED && box.expandByPoint(vector(layer.positions, k)));
  if (box.isEmpty()) return null;
  const size = box.getSize(new THREE.Vector3()).toArray();
  const axis = size.indexOf(Math.max(...size));
  const direction = new THREE.Vector3(0.2, -0.2, 0.2).setComponent(axis, axis === 1 ? -1 : 1);
  return { centre: box.getCenter(new THREE.Vector3()), radius: 0.55 * size[axis], axis, direction };
}

/** A view of a place from a corner that sees it, or else of a cut through it. */
export function spotView(scene, centre) {
  const radius = 0.42 * scene.diameter;
  for (let corner = 0; corner < 8; corner++) {
    const direction = new THREE.Vector3(corner & 1 ? -0.8 : 0.8, corner & 2 ? 1 : -1, corner & 4 ? -0.7 : 0.7);
    const eye = direction.clone().setLength(2 * scene.diameter).add(centre);
    const met = pick(scene, new THREE.Ray(eye, direction.clone().negate().normalize()));
    if (!met || met.distance > 1.99 * scene.diameter) {
      // Aiming between the place and the middle keeps most of the body in sight.
      const between = scene.box.getCenter(new THREE.Vector3()).lerp(centre, 0.4);
      return { centre: between, radius, axis: -1, direction };
    }
  }
  return { centre, radius, axis: 1, direction: new THREE.Vector3(0.4, -1, 0.3) };
}
