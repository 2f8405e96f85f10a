import { Plan } from "./kit.js";

const GUESTS = 42;
const CLIQUE = 3;

function layOut() {
  const plan = new Plan([-12, -8.5, 12, 8], 7);
  plan.area("lawn", [3, -5.5, 12, 8]);
  plan.area("parquet", [-12, -5.5, 3, 8]);
  plan.box("house", [-12, -8.5, 1, -5.5], 3.6);
  plan.box("hedge", [1, -8.5, 12, -7.7], 1.5);
  plan.box("hedge", [-12, -5.5, -11.3, 8], 1);
  plan.box("counter", [-10, -3.9, -5, -3.1], 1.05);
  plan.cylinder("fountain", [8, -2], 1.3, 1.6);
  plan.tree([3.5, -6.5], 1.7);
  plan.tree([10.3, -6.3], 2);
  for (const middle of [
    [-7, 2.5],
    [-1.5, -1.5],
    [-0.5, 5],
    [7.5, 4.5],
  ]) {
    plan.cylinder("table", middle, 0.5, 1.05);
  }
  for (const middle of [
    [-3.5, -4.8],
    [0.2, -4.8],
    [-10.5, 7.2],
    [11.2, 7.2],
  ]) {
    plan.cylinder("plant", middle, 0.5, 1.4);
  }
  return plan;
}

/** @type {import("./kit.js").Demo} */
export const party = {
  id: "party",
  title: "Party",
  subtitle: "Rings form, open and close",
  caption:
    "Guests seek out friends, and heads follow the speaker. Press Walk and step up to a ring: it opens for you.",
  view: { target: [0.2, 0, 0.6], span: 22.5, azimuth: 0.36, tilt: 0.9 },
  layers: { trails: false },
  build() {
    const plan = layOut();
    const agents = plan
      .people("guest", plan.scatter(GUESTS, [-10, -2.5, 11, 7]))
      .map((person) => ({ ...person, speed: plan.random(0.9, 1.2), engagement: plan.random(0.3, 1) }));
    const relations = agents.map(({ id }, i) => {
      const next = i - (i % CLIQUE) + ((i + 1) % CLIQUE);
      return { a: id, b: agents[next].id, weight: 0.8 };
    });
    return {
      world: plan.world(),
      stored: { "social-graphs/friends": { relations } },
      session: { social_graph: "friends", party: { stay: 30 }, agents },
    };
  },
};
