/** Walks one agent as a host walks its player: under external control, by reporting where it is. */
import { exchange, isNotFound } from "../api/client.js";
import { act, addAgents, perform } from "./actions.js";
import { axes, groundDistance, turnBetween } from "./axes.js";
import { crowd } from "./crowd.js";
import { refresh } from "./repeat.js";
import { isPlaying, on, report, sessionPath, state, update, worldPath } from "./state.js";

const WALK_SPEED = 1.8;
const RUN_SPEED = 4.5;
const TURN_RATE = 9;
const REPORT_MS = 50;
/** Shorter than a body's radius, so that the nearest point of the navmesh is never beyond a wall. */
const MAX_STRIDE = 0.22;

const SPAWN_QUERY = { count: 16, radius: 5 };

/** Which way the user wants to go: a yaw, or null to stand. */
export const intent = { heading: /** @type {number | null} */ (null), running: false };

/**
 * A point of the world near one of the scene, as far from everyone as can be found.
 * @param {Point} near
 */
async function freeSpot(near) {
  const body = { ...SPAWN_QUERY, near: axes.worldPoint(near) };
  /** @type {{points: Point[]}} */
  const { points } = await exchange({ method: "POST", path: `${worldPath()}/queries/random-points`, body });
  const bodies = [...crowd.agents.values()];
  const room = (/** @type {Point} */ point) =>
    bodies.reduce(
      (least, { position }) => Math.min(least, groundDistance(position, axes.point(point))),
      Infinity,
    );
  return points.reduce((best, point) => (room(point) > room(best) ? point : best));
}

/**
 * Takes over the selected agent, or else the one whom a flock guides, or else a new one. Resolves once it
 * has been handed back.
 * @param {Point} spawn near which a new one appears, in the scene
 */
export async function startWalking(spawn) {
  const id =
    state.selected ||
    state.models.flocks[0]?.user ||
    (await addAgents([{ position: await freeSpot(spawn) }], "avatar"))[0];
  const path = sessionPath();
  const control = state.roster.get(id)?.control ?? "simulated";
  const agent = await act("PATCH", `${path}/agents/${id}`, { control: "external" });
  update({ avatar: id, selected: id, following: true });
  const handBack = { method: "PATCH", path: `${path}/agents/${id}`, body: { control }, keepalive: true };
  const onClosing = () => exchange(handBack);
  addEventListener("pagehide", onClosing);
  await walk(agent, path).catch((error) => {
    stopWalking();
    report(error);
  });
  removeEventListener("pagehide", onClosing);
  await perform(handBack).then(refresh, (error) => isNotFound(error) || report(error));
}

export function stopWalking() {
  update({ avatar: "" });
}

/**
 * @param {{position: Point, yaw: number}} pose is moved
 * @param {number} heading
 * @param {number} seconds
 */
async function stride(pose, heading, seconds) {
  const turn = turnBetween(pose.yaw, heading);
  const yaw = pose.yaw + Math.sign(turn) * Math.min(Math.abs(turn), TURN_RATE * seconds);
  pose.yaw = Number(turnBetween(0, yaw).toFixed(3));
  const length = Math.min(MAX_STRIDE, seconds * (intent.running ? RUN_SPEED : WALK_SPEED));
  const [x, y, z] = axes.point(pose.position);
  const wanted = axes.worldPoint([x + length * Math.sin(heading), y, z + length * Math.cos(heading)]);
  const query = { method: "POST", path: `${worldPath()}/queries/nearest`, body: { position: wanted } };
  pose.position = (await exchange(query)).position ?? wanted;
}

/**
 * @param {Agent} agent
 * @param {string} path of its session
 */
async function walk({ id, position, yaw }, path) {
  const pose = { id, position, yaw };
  let last = performance.now();
  let wasMoving = false;
  while (state.avatar === id) {
    await new Promise((resolve) => setTimeout(resolve, last + REPORT_MS - performance.now()));
    const seconds = (performance.now() - last) / 1000;
    last = performance.now();
    const heading = isPlaying() ? intent.heading : null;
    if (heading !== null) {
      await stride(pose, heading, seconds);
    }
    if (heading !== null || wasMoving) {
      const row = heading === null ? { ...pose, velocity: [0, 0, 0] } : { ...pose };
      const body = { steps: 0, positions: false, agents: [row] };
      await perform({ method: "POST", path: `${path}/step`, body }, "walking");
    }
    wasMoving = heading !== null;
  }
}

export function watchAvatar() {
  on(["worldId", "sessionId"], stopWalking);
}
