/** The canvas, its camera and its light. A picture is drawn only when something has changed. */
import * as THREE from "./three.js";

const ORBIT_FOV = 32;
/** So narrow a lens looks like a plan. */
const TOP_FOV = 4;
const TOP_TILT = 0.0001;
const SHADOW_SIZE = 2048;
const MAX_PIXEL_RATIO = 2;
const FOLLOW_EASE = 0.12;
const SUN_DIRECTION = new THREE.Vector3(-0.4, 0.76, 0.51);

/**
 * @typedef {object} View
 * @property {Point} target
 * @property {number} span the metres across the picture's shorter side, at the target
 * @property {number} azimuth
 * @property {number} tilt from straight down
 */

export const scene = new THREE.Scene();
export const camera = new THREE.PerspectiveCamera(ORBIT_FOV);
export const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("canvas"));
const controls = new THREE.OrbitControls(camera, canvas);
const sun = new THREE.DirectionalLight(0xfff1dc, 0.3);
const stale = { picture: true, shadows: true };
/** @type {THREE.WebGLRenderer} */
export let renderer;

export function redraw() {
  stale.picture = true;
}

/**
 * Only the level casts real shadows, so they are worked out once for each change of it.
 * @param {THREE.Box3} bounds
 */
export function relight(bounds) {
  const { center, radius } = bounds.getBoundingSphere(new THREE.Sphere());
  sun.target.position.copy(center);
  sun.position.copy(center).addScaledVector(SUN_DIRECTION, radius);
  const extent = { left: -radius, right: radius, top: radius, bottom: -radius, near: 0, far: 2 * radius };
  Object.assign(sun.shadow.camera, extent).updateProjectionMatrix();
  stale.shadows = stale.picture = true;
}

const spanPerMetre = () => 2 * Math.tan((camera.fov * Math.PI) / 360) * Math.min(1, camera.aspect);

/** @returns {View} */
export function currentView() {
  return {
    target: controls.target.toArray(),
    span: camera.position.distanceTo(controls.target) * spanPerMetre(),
    azimuth: controls.getAzimuthalAngle(),
    tilt: controls.getPolarAngle(),
  };
}

/**
 * A tilt of 0 gives the top view, which pans and zooms but does not orbit.
 * @param {View} view
 */
export function setView({ target, span, azimuth, tilt }) {
  const isTop = tilt <= 2 * TOP_TILT;
  camera.fov = isTop ? TOP_FOV : ORBIT_FOV;
  controls.enableRotate = !isTop;
  controls.mouseButtons.LEFT = isTop ? THREE.MOUSE.PAN : THREE.MOUSE.ROTATE;
  controls.target.fromArray(target);
  camera.position.setFromSphericalCoords(span / spanPerMetre(), Math.max(tilt, TOP_TILT), azimuth);
  camera.position.add(controls.target);
  controls.update();
  fitLens();
}

/** @param {Point} point */
export function easeToward(point) {
  const shift = new THREE.Vector3().fromArray(point).sub(controls.target).multiplyScalar(FOLLOW_EASE);
  if (shift.length() > Number.EPSILON ** 0.25) {
    controls.target.add(shift);
    camera.position.add(shift);
    fitLens();
  }
}

/** Keeps the depth buffer's precision where the camera looks. */
function fitLens() {
  const distance = camera.position.distanceTo(controls.target);
  camera.near = distance * (camera.fov === TOP_FOV ? 0.3 : 0.04);
  camera.far = distance * 20 + sun.shadow.camera.far;
  camera.updateProjectionMatrix();
  camera.updateMatrixWorld();
  redraw();
}

function resize() {
  const { clientWidth, clientHeight } = canvas;
  renderer.setPixelRatio(Math.min(devicePixelRatio, MAX_PIXEL_RATIO));
  renderer.setSize(clientWidth, clientHeight, false);
  camera.aspect = clientWidth / Math.max(1, clientHeight);
  fitLens();
}

/**
 * Where a point of the scene is on the canvas, in CSS pixels; null if it is behind the camera.
 * @param {Point} point
 */
export function project(point) {
  const { x, y, z } = new THREE.Vector3().fromArray(point).project(camera);
  return Math.abs(z) > 1 ? null : [((1 + x) * canvas.clientWidth) / 2, ((1 - y) * canvas.clientHeight) / 2];
}

/** @param {Pair} pixel */
export function rayThrough([x, y]) {
  const caster = new THREE.Raycaster();
  caster.setFromCamera({ x: (2 * x) / canvas.clientWidth - 1, y: 1 - (2 * y) / canvas.clientHeight }, camera);
  return caster;
}

/**
 * @param {() => void} advance runs before each of the screen's frames
 * @param {() => void} prepare runs before each picture
 */
export function startStage(advance, prepare) {
  renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
  renderer.localClippingEnabled = true;
  Object.assign(renderer.shadowMap, { enabled: true, autoUpdate: false });
  sun.castShadow = true;
  sun.shadow.mapSize.set(SHADOW_SIZE, SHADOW_SIZE);
  sun.shadow.bias = -0.002;
  scene.add(sun, sun.target, new THREE.HemisphereLight(0xedf1ff, 0xf3eae6, 0.81));
  Object.assign(controls, {
    enableKeys: false,
    maxPolarAngle: 1.52,
    minDistance: 2,
    minPolarAngle: TOP_TILT,
  });
  controls.addEventListener("change", fitLens);
  canvas.addEventListener("webglcontextrestored", () => (stale.shadows = stale.picture = true));
  new ResizeObserver(resize).observe(canvas);
  resize();
  renderer.setAnimationLoop(() => {
    advance();
    if (stale.picture) {
      prepare();
      renderer.shadowMap.needsUpdate = stale.shadows;
      stale.shadows = stale.picture = false;
      renderer.render(scene, camera);
    }
  });
}
