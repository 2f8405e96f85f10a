/** What a click on the scene does, the buttons of the view, and the caption that explains them. */
import { demoOnShow } from "../demos/run.js";
import { addAgents, placeObstacle, removeAgent, removeObstacle, setGoal } from "../model/actions.js";
import { startWalking, stopWalking } from "../model/avatar.js";
import { axes } from "../model/axes.js";
import { on, state, update } from "../model/state.js";
import { groundUnder, obstacleUnder, openGround } from "../scene/level.js";
import { agentAt, showWholeLevel } from "../scene/scene.js";
import { canvas, currentView, rayThrough } from "../scene/stage.js";
import { attempt, button, byId, press } from "./dom.js";

/** A press that moves farther than this is a drag of the view. */
const CLICK_PIXELS = 5;

/** @typedef {{agent: string, obstacle: string | undefined, ground: Point | undefined}} Target */

/** @param {Target} target */
function sendSelected({ agent, obstacle, ground }) {
  if (!state.selected) {
    return update({ selected: agent });
  }
  if (agent && agent !== state.selected) {
    return setGoal(state.selected, { agent });
  }
  if (obstacle) {
    return setGoal(state.selected, { obstacle });
  }
  return ground && setGoal(state.selected, { position: axes.worldPoint(ground) });
}

/** @param {Target} target */
async function addAgent({ ground }) {
  if (ground) {
    const [selected] = await addAgents([{ position: axes.worldPoint(ground) }]);
    update({ selected });
  }
}

/** @type {Record<string, {text: string, hint: string, use: (target: Target) => unknown}>} */
export const TOOLS = {
  select: { text: "Select", hint: "", use: ({ agent }) => update({ selected: agent }) },
  agent: { text: "Add agent", hint: "Click the floor to add an agent.", use: addAgent },
  goal: {
    text: "Set goal",
    hint: "With an agent selected, click the floor, an obstacle or another agent to send it there.",
    use: sendSelected,
  },
  obstacle: {
    text: "Add obstacle",
    hint: "Click the floor to put a crate there. It is stored in the world.",
    use: ({ ground }) => ground && placeObstacle(ground),
  },
  remove: {
    text: "Remove",
    hint: "Click an agent or an obstacle to remove it.",
    use: ({ agent, obstacle }) => (agent ? removeAgent(agent) : obstacle && removeObstacle(obstacle)),
  },
};

function listenForClicks() {
  let pressed = [0, 0];
  canvas.addEventListener("pointerdown", (event) => (pressed = [event.offsetX, event.offsetY]));
  canvas.addEventListener("pointerup", (event) => {
    const pixel = [event.offsetX, event.offsetY];
    if (event.button === 0 && Math.hypot(pixel[0] - pressed[0], pixel[1] - pressed[1]) < CLICK_PIXELS) {
      const ray = rayThrough(pixel);
      const target = { agent: agentAt(pixel), obstacle: obstacleUnder(ray), ground: groundUnder(ray) };
      attempt(() => TOOLS[state.tool].use(target))();
    }
  });
}

function showCaption() {
  const demo = demoOnShow();
  const walking = "W A S D or the arrows walk, Shift runs, Escape lets go. Stop facing a ring to join it.";
  const usual = state.level
    ? "Drag to orbit, right-drag to pan, scroll to zoom. Or try one of the demos."
    : "Try one of the demos, or drop a level file on this page.";
  byId("title").textContent = state.avatar
    ? `Walking as ${state.avatar}`
    : (demo?.title ?? (state.worldId || "Welcome"));
  byId("hint").textContent = state.avatar ? walking : TOOLS[state.tool].hint || (demo?.caption ?? usual);
}

function toggleWalking() {
  return state.avatar ? stopWalking() : startWalking(openGround(currentView().target));
}

function showTools() {
  Object.keys(TOOLS).forEach((tool) => press(byId(`tool-${tool}`), tool === state.tool));
  canvas.dataset.tool = state.tool;
  press(byId("walk"), Boolean(state.avatar));
  press(byId("top-view"), state.topView);
  byId("walk").toggleAttribute("disabled", !state.level);
  showCaption();
}

export function startTools() {
  Object.entries(TOOLS).forEach(([tool, { text }], i) => {
    byId("tools").append(button(text, () => update({ tool }), { id: `tool-${tool}`, title: `Key ${i + 1}` }));
  });
  byId("walk").onclick = attempt(toggleWalking);
  byId("top-view").onclick = () => update({ topView: !state.topView });
  byId("fit").onclick = () => {
    update({ following: false });
    showWholeLevel();
  };
  listenForClicks();
  on(["tool", "avatar", "topView", "worldId", "sessionId", "level"], showTools);
  showTools();
}
