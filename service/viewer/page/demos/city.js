import { at, Plan, randomRange, resting, sendOff } from "./kit.js";

/** The middles of the streets. */
const AVENUES = [-39, -13, 13, 39];
const STREETS = [-26, -1, 24];
const HALF_ROAD = 2.6;
const SETBACK = 5;

const LOCATIONS = [
  { id: "fountain", name: "Fountain", position: at(0, 16) },
  { id: "market", name: "Market", position: at(-26, 12) },
  { id: "monument", name: "Monument", position: at(26, 14) },
  { id: "old-town", name: "Old town", position: at(-13, -26) },
  { id: "station", name: "Station", position: at(39, -14) },
];

const wander = randomRange(11);

/** Somewhere on a pavement. */
function pavementPoint() {
  const street = STREETS[Math.floor(wander(0, STREETS.length - 0.01))];
  return at(wander(-42, 42), street + (wander(0, 1) < 0.5 ? -3.6 : 3.6));
}

/**
 * @param {Plan} plan
 * @param {import("./kit.js").Rectangle} block
 * @param {number} tallest
 */
function buildBlock(plan, [x0, z0, x1, z1], tallest) {
  const [x, z] = [(x0 + x1) / 2 + plan.random(-2, 2), (z0 + z1) / 2];
  for (const [left, right] of [
    [x0, x],
    [x, x1],
  ]) {
    for (const [back, front] of [
      [z0, z],
      [z, z1],
    ]) {
      plan.box("house", [left, back, right, front], 3 * Math.round(plan.random(1.2, tallest)) + 0.6);
    }
  }
}

/** @param {Plan} plan */
function laySquares(plan) {
  plan.area("lawn", [-8, 4, 8, 19]);
  plan.cylinder("fountain", [0, 11.5], 2.6, 2.8);
  plan.area("parquet", [-34, 4, -18, 19]);
  for (const x of [-32.5, -27.5, -22.5]) {
    plan.box("counter", [x, 6, x + 3, 7.4], 1.1);
    plan.box("crate", [x + 1, 16, x + 2.2, 17.2], 1.2);
  }
  plan.area("lawn", [18, 4, 34, 19]);
  plan.cylinder("statue", [26, 10], 1.5, 7);
  for (const x of [-6.3, 6.3, 19.7, 32.3]) {
    plan.tree([x, 5.8], plan.random(1.7, 2.2));
    plan.tree([x, 17], plan.random(1.5, 1.9));
  }
}

function layOut() {
  const plan = new Plan([-44, -31, 44, 29], 3);
  AVENUES.forEach((x) => plan.area("road", [x - HALF_ROAD, -31, x + HALF_ROAD, 29]));
  STREETS.forEach((z) => plan.area("road", [-44, z - HALF_ROAD, 44, z + HALF_ROAD]));
  for (const x of AVENUES.slice(0, -1)) {
    buildBlock(plan, [x + SETBACK, STREETS[0] + SETBACK, x + 26 - SETBACK, STREETS[1] - SETBACK], 3.4);
    plan.box("car", [x + 7, 24.6, x + 11, 26.4], 1.5);
    plan.box("car", [x + 15, -3.4, x + 19, -1.6], 1.5);
  }
  laySquares(plan);
  return plan;
}

/** @type {import("./kit.js").Demo} */
export const city = {
  id: "city",
  title: "Guiding flock",
  subtitle: "Birds lead you through a city",
  caption:
    "The birds gather over the next place that the visitor has not seen. Press Walk to follow them yourself.",
  view: { target: [0, 0, 1], span: 74, azimuth: 0.3, tilt: 0.86 },
  layers: { goals: false },
  build() {
    const plan = layOut();
    const locals = plan.people("local", plan.scatter(110, [-42, -5, 42, 28]));
    const visitor = { id: "visitor", position: at(-13, 24), yaw: 2, speed: 2.2 };
    const options = { min_height: 6, max_height: 16, spacing: 2.4, visit_distance: 3 };
    return {
      world: plan.world(),
      stored: { "location-lists/sights": { locations: LOCATIONS } },
      session: { agents: [visitor, ...locals] },
      models: { "flocks/swifts": { user: "visitor", location_list: "sights", size: 60, options } },
    };
  },
  async direct(live) {
    const [flock] = live.models.flocks;
    await sendOff(live, resting(live, "local"), pavementPoint);
    if (flock?.remaining === 0) {
      await live.call("PATCH", `/flocks/${flock.id}`, { visited: [] });
    }
    const suggested = LOCATIONS.find(({ id }) => id === flock?.location);
    if (suggested) {
      const visitor = live.poses.filter(({ id }) => id === flock.user);
      await sendOff(live, visitor, () => suggested.position);
    }
  },
};
