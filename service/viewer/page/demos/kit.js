/** What demos are built of. Their worlds have y up, and their floors at 0. */

/**
 * @typedef {object} Scene what is PUT, in this order
 * @property {Json} world
 * @property {Record<string, Json>} [stored] by path under the world
 * @property {Json} session
 * @property {Record<string, Json>} [models] by path under the session
 */

/**
 * @typedef {object} Live
 * @property {Pose[]} poses
 * @property {Models} models
 * @property {string} avatar
 * @property {(method: string, path: string, body: Json) => Promise<Json>} call by path under the session
 */

/**
 * @typedef {object} Demo
 * @property {string} id
 * @property {string} title
 * @property {string} subtitle
 * @property {string} caption
 * @property {import("../scene/stage.js").View} view
 * @property {{paths?: boolean, goals?: boolean, trails?: boolean}} [layers]
 * @property {() => Scene} build
 * @property {(live: Live) => Promise<unknown>} [direct] plays the host, about once a second
 */

/** @typedef {[number, number, number, number]} Rectangle the least x and z, then the greatest */

const WALL_THICKNESS = 0.3;
const BODY_ROOM = 0.75;

/** @param {number} value */
const rounded = (value) => Number(value.toFixed(2));

/** @type {(x: number, z: number) => Point} */
export const at = (x, z) => [rounded(x), 0, rounded(z)];

/** @param {Rectangle} rectangle */
export function outline([x0, z0, x1, z1]) {
  return [
    [x0, z0],
    [x1, z0],
    [x1, z1],
    [x0, z1],
  ];
}

/**
 * The same numbers each time, so that a demo always starts alike.
 * @param {number} seed
 * @returns {(low: number, high: number) => number}
 */
export function randomRange(seed) {
  const [multiplier, modulus] = [48271, 2 ** 31 - 1];
  let value = seed * multiplier;
  return (low, high) => {
    value = (value * multiplier) % modulus;
    return rounded(low + ((high - low) * value) / modulus);
  };
}

/** A world under construction. An id is a kind and a number, and the kind gives the look. */
export class Plan {
  /** @type {Obstacle[]} */
  obstacles = [];
  /** @type {{id: string, outline: Pair[]}[]} */
  areas = [];
  /** @type {Rectangle[]} where nobody can be put */
  taken = [];

  /** @param {Rectangle} floor */
  constructor(floor, seed = 1) {
    this.floor = floor;
    this.random = randomRange(seed);
  }

  /**
   * @param {string} kind
   * @param {Rectangle} footprint
   * @param {number} height
   */
  box(kind, footprint, height, { elevation = 0, salience = 0 } = {}) {
    const [x0, z0, x1, z1] = footprint;
    const center = [(x0 + x1) / 2, elevation + height / 2, (z0 + z1) / 2].map(rounded);
    const size = [x1 - x0, height, z1 - z0].map(rounded);
    this.obstacles.push({ id: `${kind}-${this.obstacles.length}`, center, size, salience });
    this.taken.push(footprint);
  }

  /**
   * @param {string} kind
   * @param {Pair} middle
   * @param {number} radius
   * @param {number} height
   */
  cylinder(kind, [x, z], radius, height, { elevation = 0, salience = 0 } = {}) {
    const center = [x, elevation + height / 2, z].map(rounded);
    const id = `${kind}-${this.obstacles.length}`;
    this.obstacles.push({ id, shape: "cylinder", center, radius, height, salience });
    this.taken.push([x - radius, z - radius, x + radius, z + radius]);
  }

  /**
   * @param {Rectangle} line which runs along x or z
   * @param {number} height
   */
  wall([x0, z0, x1, z1], height) {
    const half = WALL_THICKNESS / 2;
    this.box("wall", [x0 - half, z0 - half, x1 + half, z1 + half], height);
  }

  /**
   * Walls round the floor: tall at the back and the left, low where the camera looks in.
   * @param {number} height
   */
  enclose(height) {
    const low = 0.6;
    const [x0, z0, x1, z1] = this.floor.map((value, i) => value + (i < 2 ? 0.5 : -0.5) * WALL_THICKNESS);
    this.wall([x0, z0, x1, z0], height);
    this.wall([x0, z0 + WALL_THICKNESS, x0, z1], height);
    this.wall([x0 + WALL_THICKNESS, z1, x1, z1], low);
    this.wall([x1, z0 + WALL_THICKNESS, x1, z1 - WALL_THICKNESS], low);
  }

  /**
   * @param {Rectangle} footprint
   * @param {number} salience
   */
  painting(footprint, salience) {
    this.box("painting", footprint, 1.4, { elevation: 0.8, salience });
  }

  /**
   * @param {Pair} middle
   * @param {number} radius of its crown
   */
  tree(middle, radius) {
    const trunk = 2.3;
    this.cylinder("trunk", middle, 0.18, trunk + radius / 2);
    this.cylinder("crown", middle, radius, rounded(1.9 * radius), { elevation: trunk });
  }

  /**
   * @param {string} kind
   * @param {Rectangle} rectangle
   */
  area(kind, rectangle) {
    this.areas.push({ id: `${kind}-${this.areas.length}`, outline: outline(rectangle) });
  }

  /**
   * Random points that are clear of the obstacles, and of those given before.
   * @param {number} count
   * @param {Rectangle} within
   */
  scatter(count, [x0, z0, x1, z1], room = BODY_ROOM) {
    const points = [];
    while (points.length < count) {
      const [x, z] = [this.random(x0, x1), this.random(z0, z1)];
      if (!this.taken.some((r) => x > r[0] - room && z > r[1] - room && x < r[2] + room && z < r[3] + room)) {
        points.push(at(x, z));
        this.taken.push([x, z, x, z]);
      }
    }
    return points;
  }

  /**
   * @param {string} stem of the ids
   * @param {Point[]} positions
   */
  people(stem, positions) {
    return positions.map((position, i) => ({
      id: `${stem}-${i + 1}`,
      position,
      yaw: this.random(-Math.PI, Math.PI),
      height: this.random(1.62, 1.9),
      speed: this.random(1.15, 1.5),
    }));
  }

  world() {
    return { floors: [{ outline: outline(this.floor) }], obstacles: this.obstacles, areas: this.areas };
  }
}

/** @param {{state: string}} walker */
export const isAtRest = ({ state }) => ["idle", "arrived", "unreachable"].includes(state);

/**
 * Gives goals to many agents in one call.
 * @param {Live} live
 * @param {Pose[]} poses
 * @param {(pose: Pose) => Point} goalOf
 */
export async function sendOff(live, poses, goalOf) {
  const walkers = poses.filter((pose) => pose.id !== live.avatar);
  const agents = walkers.map((pose) => ({ id: pose.id, goal: { position: goalOf(pose) } }));
  return agents.length && live.call("POST", "/step", { steps: 0, positions: false, agents });
}

/**
 * Those of a demo's own people who have nothing to do.
 * @param {Live} live
 * @param {string} stem of their ids
 */
export const resting = (live, stem) =>
  live.poses.filter((pose) => pose.id.startsWith(stem) && isAtRest(pose));
