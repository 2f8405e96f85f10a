import { Plan } from "./kit.js";

/** How many friends come together, and where. */
const CIRCLES = [
  [3, -8.5, -0.8],
  [5, -4.3, 0.4],
  [2, -8.6, 5.2],
  [4, -4, 5.4],
  [4, 1.6, -2.6],
  [5, 2.4, 2.2],
  [3, 4, 6.2],
  [3, 7.3, 1.6],
  [4, 9.6, 5],
];
const STRANGERS = 4;

function layOut() {
  const plan = new Plan([-12, -8.5, 12, 8], 7);
  plan.area("lawn", [3, -8.5, 12, 8]);
  plan.area("parquet", [-12, -8.5, 3, 8]);
  plan.box("house", [-12, -8.5, 1, -5.5], 3.6);
  plan.box("hedge", [1, -8.5, 12, -7.7], 1.5);
  plan.box("hedge", [-12, -5.5, -11.3, 8], 1);
  plan.box("counter", [-10, -3.9, -5, -3.1], 1.05);
  plan.cylinder("fountain", [8, -2], 1.3, 1.6);
  plan.tree([3.5, -6.5], 1.7);
  plan.tree([9.6, -6.3], 1.8);
  for (const middle of [
    [-7, 2.5],
    [-1.5, -1.5],
    [-0.5, 5],
    [6.6, 4.4],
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
  view: { target: [0.2, 0, 0.6], span: 23, azimuth: 0.36, tilt: 0.85 },
  layers: { trails: false },
  build() {
    const plan = layOut();
    const circles = CIRCLES.map(([count, x, z], i) =>
      plan.people(`guest-${i + 1}`, plan.scatter(count, [x - 1.5, z - 1.5, x + 1.5, z + 1.5], 0.6)),
    );
    const relations = circles.flatMap((friends) =>
      friends.flatMap(({ id }, i) =>
        friends.slice(i + 1).map((other) => ({ a: id, b: other.id, weight: 0.8 })),
      ),
    );
    const agents = [
      ...circles.flat(),
      ...plan.people("stranger", plan.scatter(STRANGERS, [-10, -2.5, 11, 7])),
    ].map((person) => ({ ...person, speed: plan.random(0.9, 1.2), engagement: plan.random(0.3, 1) }));
    return {
      world: plan.world(),
      stored: { "social-graphs/friends": { relations } },
      session: { social_graph: "friends", party: { stay: 20, options: { personal_distance: 1.05 } }, agents },
    };
  },
};
