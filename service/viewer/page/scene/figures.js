/** Draws the agents, in two calls however many they are. */
import { crowd } from "../model/crowd.js";
import { state } from "../model/state.js";
import * as shapes from "./figure-shapes.js";
import { Instances } from "./instances.js";
import { BRIGHT, choose, LEADER, MUTED, shade, SKINS, STATE_COLORS } from "./palette.js";
import { currentView, scene } from "./stage.js";

/** @typedef {import("./palette.js").Color} Color */

const MAX_DETAILED = 1500;
/** A larger crowd has its details back when the picture spans fewer metres than this. */
const CLOSE_SPAN = 30;
const RADIANS_PER_METRE = 4.4;
const SWING_PER_SPEED = 0.36;
const SHADES = [0.8, 1, 1.25];
const MAX_SWING = 0.7;

export const figures = new Instances(shapes.FIGURE_ATTRIBUTES);
const detailed = figures.mesh(shapes.detailedFigure(), shapes.figureShaders);
const plain = figures.mesh(shapes.plainFigure(), shapes.figureShaders);
const footMarks = figures.mesh(shapes.footMark(), shapes.footMarkShaders);
footMarks.renderOrder = 1;
scene.add(detailed, plain, footMarks);

/** @type {Map<string, Color>} */
const companyColors = new Map();
let speakers = new Set();

/** Those who belong together dress alike, and those who lead or are led stand out. */
export function dressCompanies() {
  const { tours, flocks, conversations, groups } = state.models;
  companyColors.clear();
  for (const { id, members } of [...conversations, ...groups]) {
    members.forEach((member) => companyColors.set(member, choose(BRIGHT, id)));
  }
  tours.forEach(({ followers }, i) => {
    followers.forEach((id) => companyColors.set(id, shade(BRIGHT[i % BRIGHT.length], choose(SHADES, id))));
  });
  for (const id of [...tours.map((tour) => tour.guide), ...flocks.map((flock) => flock.user)]) {
    companyColors.set(id, LEADER);
  }
  const presenting = tours.filter((tour) => tour.state === "presenting");
  speakers = new Set([...conversations.map((ring) => ring.speaker), ...presenting.map((tour) => tour.guide)]);
}

/** @param {string} id */
export function colorOf(id) {
  const agent = state.roster.get(id);
  if (id === state.avatar || (agent && agent.control !== "simulated")) {
    return LEADER;
  }
  const hasCompanies = companyColors.size > 0;
  return companyColors.get(id) ?? choose(hasCompanies ? MUTED : BRIGHT, agent?.role || id);
}

export function drawFigures() {
  figures.resize(crowd.agents.size);
  detailed.visible = figures.count <= MAX_DETAILED || currentView().span < CLOSE_SPAN;
  plain.visible = !detailed.visible;
  const gesture = 1 + 0.25 * Math.sin(4 * (state.frame?.time ?? 0));
  let offset = 0;
  /** @type {(triple: number[], last: number) => void} */
  const put = (triple, last) => {
    figures.floats.set(triple, offset);
    figures.floats[offset + 3] = last;
    offset += 4;
  };
  for (const [id, body] of crowd.agents) {
    const { radius = shapes.FIGURE_RADIUS, height = shapes.FIGURE_HEIGHT } = state.roster.get(id) ?? {};
    const swing =
      Math.min(MAX_SWING, body.speed * SWING_PER_SPEED) * Math.sin(body.walked * RADIANS_PER_METRE);
    put(body.position, body.yaw);
    put(colorOf(id), radius / shapes.FIGURE_RADIUS);
    put(choose(SKINS, `${id}${id.length}`), height / shapes.FIGURE_HEIGHT);
    put(STATE_COLORS[body.state] ?? STATE_COLORS.idle, Number(body.gazes));
    put([body.headTurn, swing, speakers.has(id) ? gesture : 0], 0);
  }
}
