/** Sets demos up through the API, and plays their host while they are on show. */
import { exchange, list } from "../api/client.js";
import { perform } from "../model/actions.js";
import { refresh, repeat } from "../model/repeat.js";
import { isPlaying, sessionPath, state, update, worldPath } from "../model/state.js";
import { city } from "./city.js";
import { door } from "./door.js";
import { gallery } from "./gallery.js";
import { museum } from "./museum.js";
import { party } from "./party.js";
import { square } from "./square.js";
import { street } from "./street.js";

const SESSION = "live";
const DIRECT_PAUSE_MS = 1000;

export const DEMOS = [museum, party, city, street, door, gallery, square];

/** @param {import("./kit.js").Demo} demo */
const worldOf = (demo) => `viewer-${demo.id}`;

export function demoOnShow() {
  return DEMOS.find((demo) => worldOf(demo) === state.worldId && state.sessionId === SESSION);
}

/** So that demos which nobody watches cost the daemon nothing. */
async function pauseDemoOnShow() {
  if (demoOnShow() && isPlaying()) {
    await exchange({ method: "PATCH", path: sessionPath(), body: { paused: true } });
  }
}

/**
 * Replaces the demo's world and session, and shows them.
 * @param {import("./kit.js").Demo} demo
 */
export async function runDemo(demo) {
  const { world, stored = {}, session, models = {} } = demo.build();
  const path = worldPath(worldOf(demo));
  const live = `${path}/sessions/${SESSION}`;
  const resources = [
    [path, world],
    ...Object.entries(stored).map(([under, body]) => [`${path}/${under}`, body]),
    [`${live}?agents=false`, session],
    ...Object.entries(models).map(([under, body]) => [`${live}/${under}`, body]),
  ];
  update({ selected: "", avatar: "" });
  await pauseDemoOnShow();
  for (const [target, body] of resources) {
    await perform({ method: "PUT", path: target, body });
  }
  await perform({ method: "PATCH", path: live, body: { clock: "realtime" } });
  const worlds = (await list("/v1/worlds")).map(({ id }) => id);
  const layers = { ...state.layers, navmesh: false, paths: false, goals: true, trails: true, ...demo.layers };
  update({ worldId: "", sessionId: "" });
  update({ worlds, worldId: worldOf(demo), sessionId: SESSION, layers, tool: "select", error: null });
  refresh();
}

export function directDemos() {
  let directedStep = -1;
  repeat(new AbortController().signal, DIRECT_PAUSE_MS, async () => {
    const { frame, models, avatar } = state;
    if (frame && isPlaying() && frame.step !== directedStep) {
      const session = sessionPath();
      directedStep = frame.step;
      /** @type {import("./kit.js").Live["call"]} */
      const call = (method, path, body) => exchange({ method, path: session + path, body });
      await demoOnShow()?.direct?.({ poses: frame.agents, models, avatar, call });
    }
  });
}
