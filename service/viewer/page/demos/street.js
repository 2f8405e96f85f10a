import { at, isAtRest, Plan, randomRange, resting, sendOff } from "./kit.js";

const END = 17;
const SQUADS = [
  { id: "wedge", shape: "wedge", count: 7, x: -16, z: 0.5 },
  { id: "box", shape: "box", count: 9, x: 16, z: -1.5 },
  { id: "column", shape: "column", count: 5, x: -4, z: 4 },
];
/** The size of each company of friends, and where it starts. */
const FRIENDS = [
  [2, -16, -5],
  [3, 8, 2],
  [3, -5, -5.5],
  [4, 16, 4.5],
  [2, 12, -5],
  [3, -13, 5],
];

const wander = randomRange(5);

/** @param {Point} position */
const farEnd = ([x, , z]) => at(x > 0 ? -END : END, Math.max(-5, Math.min(5, z + wander(-1, 1))));

function layOut() {
  const plan = new Plan([-21, -13, 21, 8], 2);
  plan.area("road", [-21, -3, 21, 3]);
  for (let x = -21; x < 21; x += 7) {
    plan.box("house", [x, -13, x + 7, -8], 3 * Math.round(plan.random(1, 2.4)) + 0.6);
    plan.area("paint", [x + 2, -0.08, x + 5, 0.08]);
  }
  [-14, 0, 14].forEach((x) => plan.tree([x, -6.8], 1.3));
  [-12, 0, 12].forEach((x) => plan.box("bench", [x - 1.2, 7, x + 1.2, 7.6], 0.5));
  [-18, -6, 6, 18].forEach((x) => plan.cylinder("plant", [x, 7.2], 0.6, 1.4));
  plan.box("car", [-2, -4.7, 2, -3], 1.45);
  return plan;
}

/** @type {import("./kit.js").Demo} */
export const street = {
  id: "street",
  title: "Street",
  subtitle: "Squads, and friends side by side",
  caption:
    "Squads hold their formation, friends walk abreast, and each group gives way as one. Try a crate in their path.",
  view: { target: [0.5, 0, -0.8], span: 33, azimuth: 0.3, tilt: 0.82 },
  build() {
    const plan = layOut();
    const companies = [
      ...SQUADS.map(({ shape, ...squad }) => ({
        ...squad,
        body: { kind: "formation", formation: { shape } },
      })),
      ...FRIENDS.map(([count, x, z], i) => ({
        id: `friends-${i + 1}`,
        count,
        x,
        z,
        body: { kind: "social" },
      })),
    ];
    const [agents, models] = [/** @type {Json[]} */ ([]), /** @type {Record<string, Json>} */ ({})];
    for (const { id, count, x, z, body } of companies) {
      const reach = 0.4 + count / 5;
      const people = plan.people(id, plan.scatter(count, [x - reach, z - reach, x + reach, z + reach], 0.55));
      agents.push(...people);
      models[`groups/${id}`] = {
        ...body,
        members: people.map((one) => one.id),
        goal: { position: farEnd(at(x, z)) },
      };
    }
    agents.push(...plan.people("walker", plan.scatter(12, [-19, -6, 19, 6])));
    return { world: plan.world(), session: { agents }, models };
  },
  async direct(live) {
    await sendOff(live, resting(live, "walker"), ({ position }) => farEnd(position));
    for (const { id, position } of live.models.groups.filter(isAtRest)) {
      await live.call("PATCH", `/groups/${id}`, { goal: { position: farEnd(position) } });
    }
  },
};
