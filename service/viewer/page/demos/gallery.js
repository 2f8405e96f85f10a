import { Plan } from "./kit.js";

/** Where each stands, how tall it is, and its salience. */
const STATUES = [
  [0, 0.5, 3, 1],
  [-6.5, 3.5, 2, 0.6],
  [6.5, 3.5, 2.1, 0.6],
  [-7.5, -2, 1.9, 0.5],
  [8, -3, 2.2, 0.7],
];

function layOut() {
  const plan = new Plan([-11, -7.5, 11, 7.5], 6);
  plan.enclose(2.8);
  plan.area("carpet", [-3, -2.5, 3, 3.5]);
  for (const x of [-4, 4]) {
    plan.wall([x, -7.05, x, -3.8], 2.4);
    plan.painting([x + 0.15, -6.5, x + 0.25, -4.3], 0.5);
  }
  [-9, -1.4, 6].forEach((x) => plan.painting([x, -7.2, x + 2.8, -7.1], 0.8));
  [-5.5, -1.2, 3.1].forEach((z) => plan.painting([-10.7, z, -10.6, z + 2.4], 0.6));
  for (const [x, z, height, salience] of STATUES) {
    plan.cylinder("statue", [x, z], height / 4, height, { salience });
  }
  plan.box("bench", [-1.5, 5.6, 1.5, 6.2], 0.5);
  [-9.8, 9.8].forEach((x) => plan.cylinder("plant", [x, 6.4], 0.5, 1.4));
  return plan;
}

/** @type {import("./kit.js").Demo} */
export const gallery = {
  id: "gallery",
  title: "Gallery",
  subtitle: "Visitors on autopilot",
  caption:
    "Nobody is told where to go. Each picks what draws its eye, walks up to it, looks, and picks again.",
  view: { target: [0.2, 0, 0.5], span: 21.5, azimuth: 0.45, tilt: 0.9 },
  layers: { paths: true, goals: false },
  build() {
    const plan = layOut();
    const agents = plan.people("visitor", plan.scatter(16, [-9, -3, 9, 6])).map((person) => ({
      ...person,
      speed: plan.random(0.8, 1.2),
      autopilot: { dwell: plan.random(2, 6), memory: 40 },
    }));
    return { world: plan.world(), session: { agents } };
  },
};
