/** Follows the chosen session: its frames by the stream, and all else by asking. */
import { get, isNotFound, list } from "../api/client.js";
import { readFrames } from "../api/stream.js";
import { ifGone, repeat, Watch } from "./repeat.js";
import { noModels, on, sessionPath, state, update } from "./state.js";

const MODELS_PAUSE_MS = 300;
const SESSION_PAUSE_MS = 1000;
const RECONNECT_MS = 500;
const ROUTES_PAUSE_MS = 700;
const ROSTER_PAUSE_MS = 1000;
const MAX_ROUTES = 40;
/** A larger crowd is streamed at fewer frames a second, within these bounds. */
const ROWS_PER_SECOND = 50_000;
const MIN_RATE = 1;
const MAX_RATE = 20;

const crowdSize = () => state.session?.agent_count ?? 0;
const frameRate = () => Math.min(MAX_RATE, Math.max(MIN_RATE, Math.round(ROWS_PER_SECOND / crowdSize())));

/**
 * @param {AbortSignal} signal
 * @param {(known: unknown[]) => boolean} isWanted picks the kinds to read
 */
async function readModels(signal, isWanted) {
  const kinds = Object.entries(state.models).filter(([, known]) => isWanted(known));
  const read = kinds.map(async ([kind]) => [kind, await list(`${sessionPath()}/${kind}`, signal)]);
  const lists = Object.fromEntries(await Promise.all(read));
  if (kinds.length && !signal.aborted) {
    update({ models: { ...state.models, ...lists } });
  }
}

/**
 * Also looks for the kinds of model that it had none of, which need not be asked for as often.
 * @param {AbortSignal} signal
 */
async function readSession(signal) {
  update({ session: await get(`${sessionPath()}?agents=false`, signal).catch(ifGone({ sessionId: "" })) });
  await readModels(signal, (known) => !known.length);
}

/** @param {AbortSignal} signal */
async function readRoster(signal) {
  /** @type {Agent[]} */
  const agents = (await get(sessionPath(), signal)).agents;
  update({ roster: new Map(agents.map((agent) => [agent.id, agent])) });
}

/**
 * An agent may be removed at any moment, which is no failure.
 * @param {string} path
 * @param {AbortSignal} signal
 */
async function getOfAgent(path, signal) {
  try {
    return await get(`${sessionPath()}/agents/${path}`, signal);
  } catch (error) {
    if (isNotFound(error)) {
      return null;
    }
    throw error;
  }
}

/** @param {AbortSignal} signal */
async function readRoutes(signal) {
  const walkers = (state.frame?.agents ?? []).filter(
    (pose) => pose.state === "moving" && (state.layers.paths || pose.id === state.selected),
  );
  walkers.sort((a, b) => Number(b.id === state.selected) - Number(a.id === state.selected));
  const routes = new Map();
  for (const { id } of walkers.slice(0, MAX_ROUTES)) {
    routes.set(id, (await getOfAgent(`${id}/route`, signal))?.points ?? []);
  }
  if (routes.size || state.routes.size) {
    update({ routes });
  }
}

/** @param {AbortSignal} signal */
async function readSelected(signal) {
  const agent = await getOfAgent(state.selected, signal);
  const perception = agent && (await getOfAgent(`${state.selected}/perception`, signal));
  update(perception ? { inspected: { agent, perception } } : { selected: "" });
}

function watchFrames() {
  const watch = new Watch();
  let streamed = "";
  on(["session"], () => {
    const wanted = state.session ? `${sessionPath()}/stream?rate=${frameRate()}` : "";
    if (wanted !== streamed) {
      const signal = watch.restart();
      streamed = wanted;
      if (wanted) {
        repeat(signal, RECONNECT_MS, () => readFrames(wanted, signal, (frame) => update({ frame })));
      }
    }
  });
}

function watchSelected() {
  const watch = new Watch();
  on(["selected"], () => {
    const signal = watch.restart();
    update({ inspected: null });
    if (state.selected) {
      repeat(signal, MODELS_PAUSE_MS, readSelected);
    }
  });
}

export function watchSessions() {
  const watch = new Watch();
  watchFrames();
  watchSelected();
  on(["worldId", "sessionId"], () => {
    const signal = watch.restart();
    update({ session: null, frame: null, models: noModels(), roster: new Map(), routes: new Map() });
    update({ selected: "", following: false });
    if (state.sessionId) {
      repeat(signal, SESSION_PAUSE_MS, readSession);
      repeat(signal, MODELS_PAUSE_MS, () => readModels(signal, (known) => known.length > 0));
      repeat(signal, () => ROSTER_PAUSE_MS + crowdSize(), readRoster);
      repeat(signal, ROUTES_PAUSE_MS, readRoutes);
    }
  });
}
