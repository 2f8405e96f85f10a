/** Tasks that run again and again, to keep the page in step with the daemon. */
import { isNotFound } from "../api/client.js";
import { report, state, update } from "./state.js";

const RETRY_MS = 2000;
const wakeUps = new EventTarget();

/** Runs every such task now, since something has changed. */
export function refresh() {
  wakeUps.dispatchEvent(new Event("wake"));
}

/**
 * A failure is shown once, and withdrawn when the task works again.
 * @param {AbortSignal} signal ends it
 * @param {number | (() => number)} pause milliseconds between runs
 * @param {(signal: AbortSignal) => Promise<unknown>} task
 */
export async function repeat(signal, pause, task) {
  /** @type {Error | null} */
  let failure = null;
  while (!signal.aborted) {
    /** @type {(event?: Event) => void} */
    let wake = () => {};
    const woken = new Promise((resolve) => (wake = resolve));
    wakeUps.addEventListener("wake", wake);
    try {
      await task(signal);
      update({ error: state.error?.message === failure?.message ? null : state.error });
      failure = null;
    } catch (error) {
      if (!signal.aborted && error instanceof Error && error.message !== failure?.message) {
        failure = error;
        report(error);
      }
    }
    const usual = typeof pause === "number" ? pause : pause();
    const timer = setTimeout(wake, failure ? RETRY_MS : usual);
    const wasAsked = await woken;
    failure = wasAsked && !state.error ? null : failure;
    clearTimeout(timer);
    wakeUps.removeEventListener("wake", wake);
  }
}

/**
 * For a call's `catch`: when what is watched has been deleted, says so and lets go of it.
 * @param {Partial<typeof state>} changes
 * @returns {(error: unknown) => never}
 */
export const ifGone = (changes) => (error) => {
  if (isNotFound(error)) {
    report(error);
    update(changes);
  }
  throw error;
};

/** Tasks that end together. */
export class Watch {
  controller = new AbortController();

  /** Ends those that run, and gives the signal for the next. */
  restart() {
    this.controller.abort();
    this.controller = new AbortController();
    return this.controller.signal;
  }
}
