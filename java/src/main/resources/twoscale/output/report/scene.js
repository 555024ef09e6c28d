// Draws the deformed body with three.js.
import * as THREE from "three";
import { OrbitControls } from "OrbitControls";

/** From low to high, at even intervals. */
export const COLOURS = [
  "#2c3d9c", "#2f74d0", "#2bb0d4", "#3fcf9a", "#a5dc4e", "#f5d338", "#f58a2b", "#cf2a27",
];

/** Room around the body for its deformation, as a share of its diameter. */
const MARGIN = 0.04;

const VERTEX_SHADER = `
  attribute vec3 displacement;
  attribute float value;
  uniform float magnification;
  uniform vec2 range;
  uniform vec4 plane;
  varying float share;
  varying float beyondCut;
  varying vec3 seen;
  void main() {
    share = (value - range.x) / range.y;
    beyondCut = dot(plane.xyz, position) - plane.w;
    vec4 moved = modelViewMatrix * vec4(position + magnification * displacement, 1.0);
    seen = moved.xyz;
    gl_Position = projectionMatrix * moved;
  }`;

const FRAGMENT_SHADER = `
  uniform vec3 colours[${COLOURS.length}];
  varying float share;
  varying float beyondCut;
  varying vec3 seen;
  void main() {
    vec3 normal = normalize(cross(normalize(dFdx(seen)), normalize(dFdy(seen))));
    #ifndef CUT_FACE
      if (beyondCut > 0.0) discard;
    #endif
    #ifdef EDGES
      gl_FragColor = vec4(0.05, 0.08, 0.15, 0.3);
    #else
      float place = clamp(share, 0.0, 1.0) * ${COLOURS.length - 1}.0;
      int lower = min(int(place), ${COLOURS.length - 2});
      vec3 colour = mix(colours[lower], colours[lower + 1], place - float(lower));
      float light = max(dot(normal, normalize(vec3(0.3, 0.6, 0.75))), 0.0);
      gl_FragColor = vec4(colour * (0.64 + 0.14 * normal.z + 0.28 * light), 1.0);
    #endif
  }`;

function geometryOf(layer) {
  return new THREE.BufferGeometry()
    .setAttribute("position", new THREE.BufferAttribute(layer.positions, 3))
    .setAttribute("displacement", new THREE.BufferAttribute(layer.displacement, 3))
    .setAttribute("value", new THREE.BufferAttribute(layer.values, 1))
    .setIndex(new THREE.BufferAttribute(layer.corners, 1));
}

export class Scene {
  /** `onDraw` is given the directions of the three axes on the screen. */
  constructor(canvas, positions, onDraw) {
    this.onDraw = onDraw;
    this.box = new THREE.Box3().setFromArray(positions);
    this.diameter = this.box.getSize(new THREE.Vector3()).length();
    this.renderer = new THREE.WebGLRenderer({
      canvas,
      antialias: true,
      alpha: true,
      preserveDrawingBuffer: true, // For printing, and for "Save image as".
    });
    this.renderer.setPixelRatio(devicePixelRatio);
    this.camera = new THREE.PerspectiveCamera(25, 1, this.diameter / 200, this.diameter * 50);
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.maxDistance = this.diameter * 40;
    this.uniforms = {
      magnification: { value: 0 },
      range: { value: new THREE.Vector2(0, 1) },
      plane: { value: new THREE.Vector4() },
      colours: { value: COLOURS.map((c) => new THREE.Color().setStyle(c, THREE.NoColorSpace)) },
    };
    this.scene = new THREE.Scene();
    const behindEdges = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
    this.surface = this.addMesh({}, behindEdges);
    this.edges = this.addMesh({ EDGES: true }, { wireframe: true, transparent: true });
    this.cutFace = this.addMesh({ CUT_FACE: true }, {});
    this.resize();
    this.home();
    this.controls.addEventListener("change", () => this.draw());
    new ResizeObserver(() => {
      this.resize();
      this.draw();
    }).observe(canvas);
  }

  addMesh(defines, options) {
    const material = new THREE.ShaderMaterial({
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      uniforms: this.uniforms,
      side: THREE.DoubleSide,
      defines,
      ...options,
    });
    const mesh = new THREE.Mesh(new THREE.BufferGeometry(), material);
    mesh.frustumCulled = false; // The shader moves the points out of their bounds.
    this.scene.add(mesh);
    return mesh;
  }

  setSurface(layer) {
    this.surface.geometry.dispose();
    this.surface.geometry = this.edges.geometry = geometryOf(layer);
  }

  /** Hides what lies beyond the level, on the side of the sign, and closes the body with the face. */
  setCut(axis, level, sign, face) {
    this.uniforms.plane.value.set(0, 0, 0, sign * level).setComponent(axis, sign);
    this.cutFace.geometry.dispose();
    this.cutFace.geometry = geometryOf(face);
    this.cutFace.visible = true;
  }

  clearCut() {
    this.uniforms.plane.value.set(0, 0, 0, 1);
    this.cutFace.visible = false;
  }

  /** Whether the cut removes a place, by more than a share of the diameter. */
  isCutAway({ x, y, z }, slack = 0) {
    const plane = this.uniforms.plane.value;
    return plane.x * x + plane.y * y + plane.z * z - plane.w > slack * this.diameter;
  }

  setLook(magnification, low, limit, showEdges) {
    this.uniforms.magnification.value = magnification;
    this.uniforms.range.value.set(low, limit - low || 1);
    this.edges.visible = showEdges;
  }

  /** Looks at the whole body from above a corner. */
  home() {
    const centre = this.box.getCenter(new THREE.Vector3());
    this.lookAt(centre, (0.5 + MARGIN) * this.diameter, new THREE.Vector3(0.8, -1, 0.7));
  }

  /** Fills the view with a ball, seen from a direction. */
  lookAt(centre, radius, direction) {
    const halfAngle = THREE.MathUtils.degToRad(this.camera.fov / 2);
    const distance = Math.max(radius, 0.02 * this.diameter) / Math.sin(halfAngle);
    this.controls.target.copy(centre);
    this.camera.position.copy(direction).setLength(distance / Math.min(1, this.camera.aspect)).add(centre);
    this.controls.update();
  }

  resize() {
    const { clientWidth, clientHeight } = this.renderer.domElement;
    this.renderer.setSize(clientWidth, clientHeight, false);
    this.camera.aspect = clientWidth / clientHeight;
    this.camera.updateProjectionMatrix();
  }

  draw() {
    this.renderer.render(this.scene, this.camera);
    const toScreen = this.camera.matrixWorldInverse;
    const unit = (axis) => new THREE.Vector3().setComponent(axis, 1);
    this.onDraw([0, 1, 2].map((axis) => unit(axis).transformDirection(toScreen)));
  }
}
