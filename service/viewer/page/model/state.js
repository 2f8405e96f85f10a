/** What the page knows. Parts change it with update(), and hear of changes through on(). */

/** @returns {Models} */
export const noModels = () => ({ tours: [], flocks: [], conversations: [], groups: [] });

export const state = {
  /** @type {string[]} */
  worlds: [],
  /** @type {string[]} */
  sessions: [],
  worldId: "",
  sessionId: "",
  /** @type {Level | null} */
  level: null,
  /** @type {Place[]} */
  places: [],
  /** @type {Session | null} */
  session: null,
  /** @type {Frame | null} */
  frame: null,
  models: noModels(),
  /** @type {Map<string, Agent>} */
  roster: new Map(),
  /** @type {Map<string, Point[]>} */
  routes: new Map(),
  selected: "",
  /** @type {{agent: Agent, perception: Record<string, string[]>} | null} */
  inspected: null,
  /** The agent that the keyboard walks. */
  avatar: "",
  following: false,
  tool: "select",
  topView: false,
  layers: { navmesh: false, paths: false, goals: true, trails: true, models: true, labels: true },
  /** The share of the level's height that is drawn. */
  cut: 1,
  /** @type {{call: Call, topic?: string} | null} */
  lastAction: null,
  /** @type {Error | null} */
  error: null,
};

/** @typedef {keyof typeof state} Key */

/** @type {{keys: Key[], listener: () => void}[]} */
const listeners = [];

/**
 * @param {Key[]} keys
 * @param {() => void} listener
 */
export function on(keys, listener) {
  listeners.push({ keys, listener });
}

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  const changed = /** @type {Key[]} */ (Object.keys(changes)).filter((key) => changes[key] !== state[key]);
  Object.assign(state, changes);
  for (const { keys, listener } of listeners) {
    if (keys.some((key) => changed.includes(key))) {
      listener();
    }
  }
}

/**
 * Shows a failure, unless it is only that of a call which was given up.
 * @param {unknown} error
 */
export function report(error) {
  if (error instanceof Error && error.name !== "AbortError") {
    update({ error });
  }
}

export const worldPath = (id = state.worldId) => `/v1/worlds/${encodeURIComponent(id)}`;
export const sessionPath = () => `${worldPath()}/sessions/${encodeURIComponent(state.sessionId)}`;
export const isPlaying = () => state.session?.clock === "realtime" && !state.session.paused;
