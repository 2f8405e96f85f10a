/** What the user can do to a world. Each is one call or a few, and each call can be copied as curl. */
import { exchange } from "../api/client.js";
import { axes } from "./axes.js";
import { refresh } from "./repeat.js";
import { sessionPath, state, update, worldPath } from "./state.js";

const CRATE_SIZE = 1.2;
const NEW_SESSION = "viewer";

/**
 * @param {Call} call
 * @param {string} [topic] of a run of calls, such as a slider's, of which only the last is worth copying
 */
export function perform(call, topic) {
  update({ lastAction: { call, topic } });
  return exchange(call);
}

/**
 * Performs a call, and then brings the page up to date.
 * @param {string} method
 * @param {string} path
 * @param {Json} [body]
 */
export async function act(method, path, body) {
  const reply = await perform({ method, path, body });
  update({ error: null });
  refresh();
  return reply;
}

/** Ids that were given out, though the daemon may not have shown them yet. */
const givenIds = new Set();

/**
 * @param {string} stem
 * @param {{id: string}[]} taken
 * @param {number} count
 */
export function freshIds(stem, taken, count = 1) {
  const used = new Set(taken.map((item) => item.id));
  const ids = [];
  for (let number = 1; ids.length < count; number++) {
    const id = `${stem}-${number}`;
    if (!used.has(id) && !givenIds.has(id)) {
      givenIds.add(id);
      ids.push(id);
    }
  }
  return ids;
}

export const play = () => act("PATCH", sessionPath(), { clock: "realtime", paused: false });
export const pause = () => act("PATCH", sessionPath(), { paused: true });
export const step = () => act("POST", `${sessionPath()}/step`, { steps: 1, positions: false });

/**
 * Starts a session if the world has none.
 * @param {object[]} agents without ids
 * @returns {Promise<string[]>} their ids
 */
export async function addAgents(agents, stem = "agent") {
  if (!state.sessionId) {
    await act("PUT", `${worldPath()}/sessions/${NEW_SESSION}`, { clock: "realtime" });
    update({ sessionId: NEW_SESSION });
  }
  const ids = freshIds(stem, state.frame?.agents ?? [], agents.length);
  await act("POST", `${sessionPath()}/agents`, {
    agents: agents.map((agent, i) => ({ id: ids[i], ...agent })),
  });
  return ids;
}

/**
 * Adds walkers, each with a random goal, to the part of the level that a point is in.
 * @param {number} count
 * @param {Point} near in the scene
 * @param {number} radius
 */
export async function addCrowd(count, near, radius) {
  const query = { count: 2 * count, seed: Date.now(), near: axes.worldPoint(near), radius };
  /** @type {{points: Point[]}} */
  const { points } = await act("POST", `${worldPath()}/queries/random-points`, query);
  const goals = points.splice(points.length / 2);
  await addAgents(points.map((position, i) => ({ position, goal: { position: goals[i] } })));
}

/**
 * @param {string} id
 * @param {Goal} goal
 */
export function setGoal(id, goal) {
  return act("PATCH", `${sessionPath()}/agents/${id}`, { goal });
}

/** @param {string} id */
export function removeAgent(id) {
  update({ selected: "", avatar: state.avatar === id ? "" : state.avatar });
  return act("DELETE", `${sessionPath()}/agents/${id}`);
}

/** @param {Point} ground in the scene */
export function placeObstacle([x, y, z]) {
  const [id] = freshIds("crate", state.level?.world.obstacles ?? []);
  return act("PUT", `${worldPath()}/obstacles/${id}`, {
    center: axes.worldPoint([x, y + CRATE_SIZE / 2, z]),
    size: [CRATE_SIZE, CRATE_SIZE, CRATE_SIZE],
  });
}

/** @param {string} id */
export function removeObstacle(id) {
  return act("DELETE", `${worldPath()}/obstacles/${id}`);
}
