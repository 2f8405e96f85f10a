/** Play, pause, step and speed, and the session's time. */
import { act, pause, play, step } from "../model/actions.js";
import { isPlaying, on, sessionPath, state } from "../model/state.js";
import { attempt, byId, controlById, counted, offer } from "./dom.js";

const SPEEDS = ["0.25", "0.5", "1", "2", "4", "8"];

function showClock() {
  const { session } = state;
  byId("play").textContent = isPlaying() ? "Pause" : "Play";
  controlById("play").disabled = controlById("step").disabled = !session;
  offer(byId("speed"), session ? SPEEDS : [], String(session?.time_scale ?? ""), (speed) => `${speed}×`);
  byId("speed").hidden = !session;
}

function showStatus() {
  const { frame, session } = state;
  const facts = frame
    ? [`${frame.time.toFixed(2)} s`, counted(frame.agents.length, "agent")]
    : ["No session"];
  byId("status").textContent = [...facts, ...(session?.behind ? ["behind its clock"] : [])].join(" · ");
}

export function startTransport() {
  byId("play").onclick = attempt(() => (isPlaying() ? pause() : play()));
  byId("step").onclick = attempt(async () => {
    if (isPlaying()) {
      await pause();
    }
    await step();
  });
  const speed = controlById("speed");
  speed.onchange = attempt(() => act("PATCH", sessionPath(), { time_scale: Number(speed.value) }));
  on(["session"], showClock);
  on(["frame"], showStatus);
  showClock();
  showStatus();
}
