/** Flat, translucent lines, rings and polygons, many in one mesh. WebGL's own lines are one pixel wide. */
import { circle } from "./solids.js";
import * as THREE from "./three.js";

/** @typedef {import("./palette.js").Color} Color */

const LIFT = 0.04;
const FLOATS_PER_VERTEX = 7;
const RING_SIDES = 32;

const vertexShader = `
  #include <clipping_planes_pars_vertex>
  attribute vec4 paint;
  varying vec4 ink;
  void main() {
    ink = paint;
    vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
    gl_Position = projectionMatrix * mvPosition;
    #include <clipping_planes_vertex>
  }`;

const fragmentShader = `
  #include <clipping_planes_pars_fragment>
  varying vec4 ink;
  void main() {
    #include <clipping_planes_fragment>
    gl_FragColor = ink;
  }`;

export class Marks {
  used = 0;
  buffer = new THREE.InterleavedBuffer(new Float32Array(0), FLOATS_PER_VERTEX);
  floats = new Float32Array(1024 * FLOATS_PER_VERTEX);
  geometry = new THREE.BufferGeometry();

  /** @param {THREE.Plane} [cut] */
  constructor(cut) {
    const material = new THREE.ShaderMaterial({
      ...{ vertexShader, fragmentShader, transparent: true, depthWrite: false, side: THREE.DoubleSide },
      ...{ clipping: true, clippingPlanes: cut ? [cut] : [] },
    });
    this.mesh = new THREE.Mesh(this.geometry, material);
    this.mesh.frustumCulled = false;
  }

  begin() {
    this.used = 0;
  }

  /**
   * @param {Point} point
   * @param {Color} color
   * @param {number} opacity
   */
  vertex(point, color, opacity) {
    if (this.used === this.floats.length) {
      const larger = new Float32Array(2 * this.used);
      larger.set(this.floats);
      this.floats = larger;
    }
    this.floats.set([point[0], point[1] + LIFT, point[2], color[0], color[1], color[2], opacity], this.used);
    this.used += FLOATS_PER_VERTEX;
  }

  /**
   * @param {Point[]} points convex
   * @param {Color} color
   * @param {number} opacity
   */
  polygon(points, color, opacity) {
    for (let i = 2; i < points.length; i++) {
      this.vertex(points[0], color, opacity);
      this.vertex(points[i - 1], color, opacity);
      this.vertex(points[i], color, opacity);
    }
  }

  /**
   * @param {Point[]} points
   * @param {number} width
   * @param {Color} color
   * @param {number} opacity at the last point
   * @param {number} firstOpacity
   */
  line(points, width, color, opacity, firstOpacity = opacity) {
    for (let i = 1; i < points.length; i++) {
      const [a, b] = [points[i - 1], points[i]];
      const length = Math.hypot(b[0] - a[0], b[2] - a[2]);
      const x = length ? ((a[2] - b[2]) * width) / 2 / length : width / 2;
      const z = length ? ((b[0] - a[0]) * width) / 2 / length : 0;
      const corners = [
        [a[0] + x, a[1], a[2] + z],
        [a[0] - x, a[1], a[2] - z],
        [b[0] - x, b[1], b[2] - z],
        [b[0] + x, b[1], b[2] + z],
      ];
      this.polygon(corners, color, firstOpacity + ((opacity - firstOpacity) * i) / (points.length - 1));
    }
  }

  /**
   * @param {Point} from
   * @param {Point} to
   * @param {number} width
   * @param {Color} color
   */
  dashes(from, to, width, color) {
    const maxDashes = 100;
    const length = Math.hypot(...to.map((value, i) => value - from[i]));
    const count = Math.min(maxDashes, Math.ceil(length / (7 * width)));
    const at = (/** @type {number} */ dash) =>
      from.map((value, i) => value + ((to[i] - value) * dash) / count);
    for (let dash = 0; dash < count; dash++) {
      this.line([at(dash + 0.4), at(dash + 1)], width, color, 0.8);
    }
  }

  /**
   * @param {Point} center
   * @param {number} radius
   * @param {number} width
   * @param {Color} color
   * @param {number} opacity
   */
  ring(center, radius, width, color, opacity) {
    const [inner, outer] = [radius - width / 2, radius + width / 2].map((r) => circle(center, r, RING_SIDES));
    for (let i = 0; i < RING_SIDES; i++) {
      const next = (i + 1) % RING_SIDES;
      this.polygon([inner[i], outer[i], outer[next], inner[next]], color, opacity);
    }
  }

  /**
   * @param {Point} center
   * @param {number} radius
   * @param {Color} color
   * @param {number} opacity
   */
  disc(center, radius, color, opacity, sides = RING_SIDES) {
    this.polygon(circle(center, radius, sides), color, opacity);
  }

  end() {
    if (this.buffer.array !== this.floats) {
      this.geometry.dispose();
      this.buffer = new THREE.InterleavedBuffer(this.floats, FLOATS_PER_VERTEX).setUsage(
        THREE.DynamicDrawUsage,
      );
      this.geometry.setAttribute("position", new THREE.InterleavedBufferAttribute(this.buffer, 3, 0));
      this.geometry.setAttribute("paint", new THREE.InterleavedBufferAttribute(this.buffer, 4, 3));
    }
    this.buffer.updateRange = { offset: 0, count: Math.max(1, this.used) };
    this.buffer.needsUpdate = true;
    this.geometry.setDrawRange(0, this.used / FLOATS_PER_VERTEX);
  }
}
