/** Follows the list of worlds, and the chosen world's level, locations and sessions. */
import { get, list, NOT_MODIFIED, send } from "../api/client.js";
import { adoptAxes } from "./axes.js";
import { ifGone, repeat, Watch } from "./repeat.js";
import { on, report, state, update, worldPath } from "./state.js";

const PAUSE_MS = 2000;
const PLACES_PAUSE_MS = 5000;
/** Beyond this the JSON would be too long for a browser's strings. */
const MAX_DRAWN_TRIANGLES = 2_000_000;

/** @param {{id: string}[]} items */
const idsOf = (items) => items.map((item) => item.id);

/**
 * @param {World} world
 * @param {AbortSignal} signal
 */
async function readMesh(world, signal) {
  const shown = state.level;
  if (world.mesh && world.mesh.triangle_count > MAX_DRAWN_TRIANGLES) {
    if (!shown) {
      report(new Error("This level has too many triangles to draw, so its navmesh is shown alone."));
    }
    return null;
  }
  // A change of obstacles is the one change that surely leaves a large mesh as it was.
  const isSame = (/** @type {"mesh" | "obstacles" | "up"} */ part) =>
    JSON.stringify(shown?.world[part]) === JSON.stringify(world[part]);
  if (shown && isSame("mesh") && isSame("up") && !isSame("obstacles")) {
    return shown.mesh;
  }
  return world.mesh && get(`${worldPath()}/mesh/triangles`, signal);
}

/** @param {AbortSignal} signal */
function watchLevel(signal) {
  /** @type {string | null} */
  let version = null;
  repeat(signal, PAUSE_MS, async () => {
    const headers = version ? { "If-None-Match": version } : undefined;
    const response = await send({ method: "GET", path: worldPath(), headers }, signal).catch(
      ifGone({ worldId: "", sessionId: "" }),
    );
    /** @type {World | null} */
    const world = response.status === NOT_MODIFIED ? null : await response.json();
    if (!world?.navmesh) {
      return;
    }
    const { polygons } = await get(`${worldPath()}/navmesh`, signal);
    const mesh = await readMesh(world, signal);
    version = response.headers.get("ETag");
    adoptAxes(world);
    update({ level: { world, polygons, mesh } });
  });
}

/** @param {AbortSignal} signal */
async function readPlaces(signal) {
  if (!state.level) {
    return;
  }
  const path = `${worldPath()}/location-lists`;
  const lists = await Promise.all(idsOf(await list(path, signal)).map((id) => get(`${path}/${id}`, signal)));
  update({ places: lists.flatMap((found) => found.locations) });
}

/** @param {AbortSignal} signal */
async function readSessions(signal) {
  if (state.level) {
    const sessions = idsOf(await list(`${worldPath()}/sessions`, signal));
    update({ sessions, sessionId: state.sessionId || (sessions[0] ?? "") });
  }
}

export function watchWorlds() {
  const worldWatch = new Watch();
  const partsWatch = new Watch();
  on(["worldId"], () => {
    const signal = worldWatch.restart();
    update({ level: null, places: [], sessions: [] });
    if (state.worldId) {
      watchLevel(signal);
    }
  });
  on(["level"], () => {
    const signal = partsWatch.restart();
    repeat(signal, PLACES_PAUSE_MS, readPlaces);
    repeat(signal, PAUSE_MS, readSessions);
  });
  repeat(new AbortController().signal, PAUSE_MS, async () => {
    /** @type {World[]} */
    const worlds = await list("/v1/worlds");
    update({
      worlds: idsOf(worlds),
      worldId: state.worldId || (worlds.find((world) => world.navmesh)?.id ?? ""),
    });
  });
}
