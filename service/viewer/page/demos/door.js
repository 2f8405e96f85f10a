import { at, Plan, resting, sendOff } from "./kit.js";

const COLUMNS = 10;
const ROWS = 14;
const PITCH = 0.95;
const HALF_DOOR = 0.95;

/**
 * The place of one of the crowd in the left room (-1) or the right (1). The first through go the farthest.
 * @param {number} index
 * @param {number} side
 */
function placeOf(index, side) {
  const [column, row] = [Math.floor(index / ROWS), index % ROWS];
  const fromMiddle = (column - (COLUMNS - 1) / 2) * PITCH;
  return at(side * 7.5 + fromMiddle, (row - (ROWS - 1) / 2) * PITCH + (column % 2 ? 0.2 : -0.2));
}

/** @type {import("./kit.js").Demo} */
export const door = {
  id: "door",
  title: "Crowd at a door",
  subtitle: "140 people, one way through",
  caption: "A crowd funnels through one door and spreads out beyond it. When all are through, they go back.",
  view: { target: [0.2, 0, 0.6], span: 24.5, azimuth: 0.22, tilt: 0.8 },
  layers: { goals: false },
  build() {
    const plan = new Plan([-14, -8, 14, 8], 9);
    plan.enclose(2.6);
    plan.wall([0, -7.55, 0, -HALF_DOOR - 0.15], 1.3);
    plan.wall([0, HALF_DOOR + 0.15, 0, 7.55], 1.3);
    plan.area("parquet", [0, -7.7, 13.7, 7.7]);
    [-11, -5.5, 3, 8.5].forEach((x) => plan.painting([x, -7.7, x + 2.4, -7.6], 0));
    [-1, 1].forEach((x) => plan.cylinder("plant", [x, -7], 0.55, 1.5));
    const places = Array.from({ length: COLUMNS * ROWS }, (_, i) => placeOf(i, -1));
    const agents = plan
      .people("person", places)
      .map((person, i) => ({ ...person, yaw: Math.PI / 2, goal: { position: placeOf(i, 1) } }));
    return { world: plan.world(), session: { agents } };
  },
  async direct(live) {
    const crowd = live.poses.filter(({ id }) => id.startsWith("person"));
    if (resting(live, "person").length > 0.97 * crowd.length) {
      const side = crowd.filter(({ position }) => position[0] > 0).length > crowd.length / 2 ? -1 : 1;
      await sendOff(live, crowd, (pose) => placeOf(crowd.indexOf(pose), side));
    }
  },
};
