/** Gathers many coloured solids into one geometry, which is then drawn in one call. */
import { shade } from "./palette.js";
import * as THREE from "./three.js";

/** @typedef {import("./palette.js").Color} Color */

const ROUND_SIDES = 24;
/** Walls darken toward their feet, which seats them on the floor. */
const FOOT_SHADE = 0.88;
export const TILE_METRES = 2;
const BALL = new THREE.IcosahedronBufferGeometry(1, 1).getAttribute("position");

/**
 * A level ring of points.
 * @param {Point} center
 * @param {number} radius
 */
export function circle([x, y, z], radius, sides = ROUND_SIDES) {
  return Array.from({ length: sides }, (_, i) => {
    const angle = (2 * Math.PI * i) / sides;
    return [x + radius * Math.sin(angle), y, z + radius * Math.cos(angle)];
  });
}

/** @param {Point[]} outline */
const flatten = (outline) => outline.map(([x, , z]) => new THREE.Vector2(x, z));

/**
 * The same outline, anticlockwise seen from above.
 * @param {Point[]} outline
 */
export function wound(outline) {
  return THREE.ShapeUtils.isClockWise(flatten(outline)) ? outline : [...outline].reverse();
}

/**
 * @param {Point} point
 * @param {number} height
 */
export const raised = ([x, y, z], height) => [x, y + height, z];

export class Solids {
  /** @type {number[]} */
  positions = [];
  /** @type {number[]} */
  colors = [];
  /** @type {number[]} */
  uvs = [];

  get triangleCount() {
    return this.positions.length / 9;
  }

  /**
   * @param {Point} point
   * @param {Color} color
   */
  vertex([x, y, z], [red, green, blue], tiled = false) {
    this.positions.push(x, y, z);
    this.colors.push(red, green, blue);
    this.uvs.push(tiled ? x / TILE_METRES : 0.5, tiled ? z / TILE_METRES : 0.5);
  }

  /**
   * A convex face.
   * @param {Point[]} points
   * @param {Color} color
   */
  face(points, color) {
    for (let i = 2; i < points.length; i++) {
      [points[0], points[i - 1], points[i]].forEach((point) => this.vertex(point, color));
    }
  }

  /**
   * A level face, which may be concave.
   * @param {Point[]} outline
   * @param {Color} color
   */
  lid(outline, color, tiled = false) {
    for (const corners of THREE.ShapeUtils.triangulateShape(flatten(outline), [])) {
      wound(corners.map((i) => outline[i])).forEach((point) => this.vertex(point, color, tiled));
    }
  }

  /**
   * @param {Point[]} outline
   * @param {number} height
   * @param {Color} color
   */
  sides(outline, height, color) {
    const foot = shade(color, FOOT_SHADE);
    wound(outline).forEach((a, i, points) => {
      const b = points[(i + 1) % points.length];
      const corners = [a, b, raised(b, height), raised(a, height)];
      [0, 1, 2, 0, 2, 3].forEach((corner) => this.vertex(corners[corner], corner < 2 ? foot : color));
    });
  }

  /**
   * @param {Point[]} outline of its underside
   * @param {number} height
   * @param {Color} color
   */
  prism(outline, height, color, topColor = color) {
    this.sides(outline, height, color);
    this.lid(
      outline.map((point) => raised(point, height)),
      topColor,
    );
  }

  /**
   * @param {Point} center
   * @param {number} radius
   * @param {number} height
   * @param {Color} color
   */
  ball([x, y, z], radius, height, color) {
    for (let i = 0; i < BALL.count; i++) {
      this.vertex(
        [x + BALL.getX(i) * radius, y + (BALL.getY(i) * height) / 2, z + BALL.getZ(i) * radius],
        color,
      );
    }
  }

  geometry() {
    const geometry = new THREE.BufferGeometry();
    geometry.setAttribute("position", new THREE.Float32BufferAttribute(this.positions, 3));
    geometry.setAttribute("color", new THREE.Float32BufferAttribute(this.colors, 3));
    geometry.setAttribute("uv", new THREE.Float32BufferAttribute(this.uvs, 2));
    geometry.computeVertexNormals();
    geometry.computeBoundingBox();
    return geometry;
  }
}
