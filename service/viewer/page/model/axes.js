/**
 * Between a world's frame and the scene's, which has y up and lies near the origin, for the sake of 32-bit
 * floats. The swap of axes is cyclic, so a yaw is the same in both.
 */

const ORIGIN_GRID = 1024;

export class Axes {
  /** @param {World} [world] */
  constructor(world) {
    this.zUp = world?.up === "z";
    const { min, max } = world?.navmesh ?? { min: [0, 0, 0], max: [0, 0, 0] };
    this.origin = min.map((low, i) => Math.round((low + max[i]) / 2 / ORIGIN_GRID) * ORIGIN_GRID);
  }

  /**
   * @param {Point} vector
   * @returns {Point}
   */
  direction(vector) {
    return this.zUp ? [vector[1], vector[2], vector[0]] : vector;
  }

  /** @param {Point} point */
  point(point) {
    const { origin } = this;
    return this.direction([point[0] - origin[0], point[1] - origin[1], point[2] - origin[2]]);
  }

  /**
   * @param {Pair[]} pairs
   * @param {number} elevation
   */
  outline(pairs, elevation) {
    return pairs.map(([a, b]) => this.point(this.zUp ? [a, b, elevation] : [a, elevation, b]));
  }

  /** @param {Point} vector */
  worldDirection(vector) {
    return this.zUp ? [vector[2], vector[0], vector[1]] : vector;
  }

  /**
   * To the millimetre, which keeps copied commands readable.
   * @param {Point} point
   */
  worldPoint(point) {
    return this.worldDirection(point).map((value, i) => Number((value + this.origin[i]).toFixed(3)));
  }
}

/** Those of the world on show. */
export let axes = new Axes();

/** @param {World} world */
export function adoptAxes(world) {
  axes = new Axes(world);
}

/**
 * The shorter turn from one yaw to another.
 * @param {number} from
 * @param {number} to
 */
export function turnBetween(from, to) {
  const turn = to - from;
  return turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI));
}

/**
 * @param {Point} a
 * @param {Point} b
 */
export function groundDistance(a, b) {
  return Math.hypot(a[0] - b[0], a[2] - b[2]);
}
