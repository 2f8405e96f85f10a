/** Draws the flocks' animals, in one call. */
import { crowd } from "../model/crowd.js";
import { PAINT_SHADER, TURN_GLSL } from "./figure-shapes.js";
import { Instances } from "./instances.js";
import { currentView, scene } from "./stage.js";
import * as THREE from "./three.js";

const FLAPS_PER_METRE = 1.6;
/** In a picture that spans more metres than this they are enlarged, so as not to vanish. */
const LIFE_SIZE_SPAN = 30;

/** The triangles of one half of a bird that flies along +z: its body, tail and wing. */
const HALF = [
  [0, 0, 0.34, 0.07, 0, 0.08, 0, 0, -0.24],
  [0, 0, -0.1, 0.09, 0, -0.36, 0, 0, -0.3],
  [0, 0, 0.14, 0.3, 0, 0.2, 0, 0, -0.1],
  [0.3, 0, 0.2, 0.26, 0, -0.03, 0, 0, -0.1],
  [0.3, 0, 0.2, 0.66, 0, -0.1, 0.26, 0, -0.03],
].flat();

const shape = new THREE.BufferGeometry();
const mirrored = HALF.map((value, i) => (i % 3 ? value : -value));
shape.setAttribute("position", new THREE.Float32BufferAttribute([...HALF, ...mirrored], 3));

export const birds = new Instances(["place", "flight"]);
scene.add(
  birds.mesh(shape, {
    side: THREE.DoubleSide,
    fragmentShader: PAINT_SHADER,
    vertexShader: `${TURN_GLSL}
      attribute vec4 place;  // position, yaw
      attribute vec4 flight; // lift of the wings, scale
      varying vec3 paint;
      void main() {
        vec3 point = position;
        float reach = abs(point.x);
        point.y += reach * (0.4 + reach) * flight.x;
        point.xz = turn(point.xz, place.w);
        paint = mix(vec3(0.95, 0.26, 0.16), vec3(1.0, 0.62, 0.2), 1.4 * reach);
        gl_Position = projectionMatrix * modelViewMatrix * vec4(point * flight.y + place.xyz, 1.0);
      }`,
  }),
);

export function drawBirds() {
  const scale = Math.max(1, Math.sqrt(currentView().span / LIFE_SIZE_SPAN));
  birds.resize(crowd.animals.length);
  crowd.animals.forEach(({ position, yaw, walked }, i) => {
    birds.floats.set(
      [...position, yaw, 0.6 * Math.sin(walked * FLAPS_PER_METRE + i), scale],
      i * birds.stride,
    );
  });
}
