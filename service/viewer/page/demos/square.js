import { at, Plan, randomRange, resting, sendOff } from "./kit.js";

const SIDE = 100;
const PITCH = 2;
const HALF = (SIDE * PITCH) / 2;

/** Fountains stand between these, so that nobody starts in one. */
const FOUNTAINS = [-60, -20, 20, 60];
const CLEARING = 3;

const wander = randomRange(8);
const anywhere = () => at(wander(-HALF, HALF), wander(-HALF, HALF));

/** @param {number} index along a side */
function spread(index) {
  const even = (index - (SIDE - 1) / 2) * PITCH;
  const passed = FOUNTAINS.filter((place) => place < even).length - FOUNTAINS.length / 2;
  return even + passed * CLEARING + wander(-0.5, 0.5);
}

/** @type {import("./kit.js").Demo} */
export const square = {
  id: "square",
  title: "Ten thousand",
  subtitle: "A square full of walkers",
  caption: "Each of 10,000 walkers has a goal of its own. Zoom in anywhere, or select one and follow it.",
  view: { target: [0, 0, 30], span: 90, azimuth: 0.5, tilt: 1.02 },
  layers: { goals: false },
  build() {
    const edge = HALF + 3 * CLEARING;
    const plan = new Plan([-edge, -edge, edge, edge]);
    const middles = FOUNTAINS.map((place, i) => place + (i + 0.5 - FOUNTAINS.length / 2) * CLEARING);
    middles.forEach((x) => middles.forEach((z) => plan.cylinder("fountain", [x, z], 2.2, 2.6)));
    const agents = Array.from({ length: SIDE * SIDE }, (_, i) => ({
      id: `walker-${i}`,
      position: at(spread(i % SIDE), spread(Math.floor(i / SIDE))),
      goal: { position: anywhere() },
    }));
    return { world: { ...plan.world(), bake: { cell_size: 0.25 } }, session: { dt: 0.1, agents } };
  },
  direct: (live) => sendOff(live, resting(live, "walker"), anywhere),
};
