/** Names that float over the scene. They are elements of the page, so they stay sharp, and stay text. */
import { axes } from "../model/axes.js";
import { crowd } from "../model/crowd.js";
import { state } from "../model/state.js";
import { byId, h } from "../ui/dom.js";
import { FIGURE_HEIGHT } from "./figure-shapes.js";
import { isVisited } from "./overlays.js";
import { raised } from "./solids.js";
import { project } from "./stage.js";

const MAX_LABELS = 60;

/** @typedef {{text: string, kind: string, point: Point | undefined}} Label */

/** @type {(id: string | null, text: string, kind: string) => Label} */
function overAgent(id, text, kind) {
  const body = crowd.agents.get(id ?? "");
  const height = state.roster.get(id ?? "")?.height ?? FIGURE_HEIGHT;
  return { text, kind, point: body && raised(body.position, height) };
}

/** @returns {Label[]} */
function modelLabels() {
  const { tours, flocks, conversations } = state.models;
  return [
    ...tours.map((tour) => overAgent(tour.guide, tour.guide, "leader")),
    ...flocks.map((flock) => overAgent(flock.user, flock.user, "leader")),
    ...conversations.map((conversation) => overAgent(conversation.speaker, "•••", "speech")),
    ...state.places.slice(0, MAX_LABELS).map((place) => ({
      text: place.name || place.id,
      kind: isVisited(place) ? "place visited" : "place",
      point: axes.point(place.position),
    })),
  ];
}

export function drawLabels() {
  const others = state.layers.labels ? modelLabels().filter((label) => label.text !== state.selected) : [];
  const labels = [overAgent(state.selected, state.selected, "selected"), ...others];
  const holder = byId("labels");
  let count = 0;
  for (const { text, kind, point } of labels) {
    const pixel = count < MAX_LABELS && point && project(point);
    if (pixel) {
      const element = /** @type {HTMLElement} */ (holder.children[count++] ?? holder.appendChild(h("span")));
      if (element.textContent !== text) {
        element.textContent = text;
      }
      element.className = `label ${kind}`;
      element.style.translate = `${Math.round(pixel[0])}px ${Math.round(pixel[1])}px`;
    }
  }
  [...holder.children].slice(count).forEach((element) => element.remove());
}
