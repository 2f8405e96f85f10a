import { at, Plan } from "./kit.js";

const DWELL = 9;

function layOut() {
  const plan = new Plan([-14, -9, 14, 9], 4);
  plan.enclose(2.8);
  plan.wall([-2, -8.55, -2, -4.5], 2.8);
  plan.wall([-2, -1, -2, 2], 1.1);
  plan.area("parquet", [-13.7, -8.7, -2, 8.7]);
  plan.area("carpet", [1.5, -4.5, 10.5, 4.5]);
  for (const x of [-12.5, -9.2, -5.9, 0, 4.8, 9.6]) {
    plan.painting([x, -8.7, x + 2.4, -8.6], 0.5);
  }
  for (const z of [-6.5, -1.3, 3.9]) {
    plan.painting([-13.7, z, -13.6, z + 2.6], 0.5);
  }
  plan.cylinder("statue", [6.6, -3], 0.9, 3.4, { salience: 1 });
  plan.cylinder("statue", [12, 6.8], 0.5, 2.1, { salience: 0.6 });
  plan.cylinder("statue", [-7, 3], 0.55, 2.3, { salience: 0.6 });
  plan.cylinder("statue", [12, -5.5], 0.5, 2.1, { salience: 0.6 });
  plan.box("bench", [3.5, 6.6, 6.5, 7.2], 0.5);
  plan.box("bench", [-11.5, 7, -8.5, 7.6], 0.5);
  plan.cylinder("plant", [-1, -7.8], 0.55, 1.5);
  plan.cylinder("plant", [-12.7, 7.8], 0.55, 1.5);
  plan.cylinder("plant", [8, 7.8], 0.55, 1.5);
  return plan;
}

/** @type {import("./kit.js").Demo} */
export const museum = {
  id: "museum",
  title: "Museum tour",
  subtitle: "An audience follows its guide",
  caption:
    "At each stop the audience gathers on arcs: all can see, the keenest are in front, and friends stand together.",
  view: { target: [-0.3, 0, 0.8], span: 27.5, azimuth: 0.42, tilt: 0.88 },
  build() {
    const plan = layOut();
    const followers = plan
      .people("visitor", plan.scatter(18, [-1, 1, 8, 6]))
      .map((person) => ({ ...person, engagement: plan.random(0.1, 1) }));
    const others = plan.people("browser", plan.scatter(6, [-12, -7, -3, 6]));
    const relations = [0, 2, 4, 6].map((i) => ({ a: followers[i].id, b: followers[i + 1].id }));
    const stops = [
      { position: at(4.4, -1.6), yaw: 0.35, dwell: DWELL },
      { position: at(-8, -7.4), yaw: 0, dwell: DWELL },
      { position: at(-12.4, 0), yaw: Math.PI / 2, dwell: DWELL },
      { position: at(2.4, -7.4), yaw: 0, dwell: DWELL },
    ];
    const guide = { id: "guide", position: at(2, -0.5) };
    const agents = [guide, ...followers, ...others.map((person) => ({ ...person, autopilot: { dwell: 6 } }))];
    return {
      world: plan.world(),
      stored: { "social-graphs/friends": { relations } },
      session: { social_graph: "friends", agents },
      models: {
        "tours/highlights": {
          guide: "guide",
          followers: followers.map(({ id }) => id),
          stops,
          loop: true,
          options: { guide_distance: 2, spacing: 0.9 },
        },
      },
    };
  },
};
