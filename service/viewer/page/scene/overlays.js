/** What is drawn on the ground: trails, paths, goals, and the marks of tours, rings, groups and flocks. */
import { axes } from "../model/axes.js";
import { crowd } from "../model/crowd.js";
import { state } from "../model/state.js";
import { colorOf } from "./figures.js";
import { obstacleMiddle } from "./level.js";
import { Marks } from "./marks.js";
import { BRIGHT, choose, LEADER, PLACE, ROUTE, SELECTED, VISITED } from "./palette.js";
import { scene } from "./stage.js";
import * as THREE from "./three.js";

const THIN = 0.05;
const THICK = 0.1;
const MAX_DRAWN_PLACES = 2000;
const BODY_MARGIN = 0.45;

/** Those that follow moving bodies are made anew for each picture, and the rest when their data changes. */
const moving = new Marks();
export const standing = new Marks();
scene.add(standing.mesh, moving.mesh);

/** @param {string} id */
const positionOf = (id) => crowd.agents.get(id)?.position;

/** @param {Goal | null} goal */
function goalPoint(goal) {
  if (goal?.obstacle) {
    return obstacleMiddle(goal.obstacle);
  }
  return goal?.agent ? positionOf(goal.agent) : goal?.position && axes.point(goal.position);
}

function drawGoals() {
  for (const agent of state.roster.values()) {
    const point = agent.state !== "arrived" && !agent.directed_by && goalPoint(agent.goal);
    if (point) {
      standing.disc(point, 0.2, colorOf(agent.id), 0.55, 4);
    }
  }
  for (const group of state.models.groups) {
    const point = goalPoint(group.goal);
    if (point) {
      standing.disc(point, 0.45, choose(BRIGHT, group.id), 0.55, 4);
    }
  }
}

/** @param {Tour} tour */
function drawTour(tour) {
  tour.stops.forEach(({ position }, i) => {
    standing.ring(axes.point(position), 0.55, THICK, LEADER, i === tour.stop ? 0.9 : 0.4);
  });
  for (const { position } of tour.placements) {
    standing.disc(axes.point(position), 0.4, colorOf(tour.followers[0]), 0.22);
  }
}

/** @param {Conversation} conversation */
function drawRing({ id, center, radius, domain_radius: domain, members }) {
  const [middle, color] = [axes.point(center), choose(BRIGHT, id)];
  if (members.length && radius < 4) {
    standing.disc(middle, radius + BODY_MARGIN, color, 0.2);
    standing.ring(middle, radius + BODY_MARGIN, THIN, color, 0.7);
  }
  if (members.includes(state.selected) || state.avatar) {
    standing.ring(middle, domain, THIN / 2, color, 0.5);
  }
}

/** @param {Place} place */
export const isVisited = ({ id }) => state.models.flocks.some((flock) => flock.visited.includes(id));

function drawPlaces() {
  for (const place of state.places.slice(0, MAX_DRAWN_PLACES)) {
    const [point, color] = [axes.point(place.position), isVisited(place) ? VISITED : PLACE];
    standing.disc(point, 1.2, color, 0.25);
    standing.ring(point, 1.2, 2 * THICK, color, 0.9);
  }
}

export function drawStandingMarks() {
  standing.begin();
  if (state.layers.goals) {
    drawGoals();
  }
  if (state.layers.models) {
    state.models.tours.forEach(drawTour);
    state.models.conversations.forEach(drawRing);
    drawPlaces();
  }
  standing.end();
}

/**
 * The outline of some bodies with a margin round them, as a rubber band would lie.
 * @param {Point[]} points
 */
function bandRound(points) {
  const sides = 28;
  return Array.from({ length: sides }, (_, i) => {
    const way = new THREE.Vector2(Math.sin((2 * Math.PI * i) / sides), Math.cos((2 * Math.PI * i) / sides));
    const reach = (/** @type {Point} */ point) => point[0] * way.x + point[2] * way.y;
    const [x, y, z] = points.reduce((best, point) => (reach(point) > reach(best) ? point : best));
    return [x + way.x * BODY_MARGIN, y, z + way.y * BODY_MARGIN];
  });
}

/** @param {Group} group */
function drawGroup({ id, members }) {
  const points = members.map(positionOf).filter((point) => point !== undefined);
  if (points.length) {
    const band = bandRound(points);
    moving.polygon(band, choose(BRIGHT, id), 0.2);
    moving.line([...band, band[0]], THIN, choose(BRIGHT, id), 0.7);
  }
}

/** @param {Flock} flock */
function drawFlockTarget({ user, target, mode }) {
  const from = positionOf(user);
  if (from && mode !== "free") {
    const [x, , z] = axes.point(target);
    moving.dashes(from, [x, from[1], z], 2 * THICK, LEADER);
    moving.ring(from, 0.9, 2 * THICK, LEADER, 0.9);
  }
}

function drawRoutes() {
  for (const [id, route] of state.routes) {
    const body = crowd.agents.get(id);
    if (body?.state === "moving") {
      const ahead = route.map((point) => axes.point(point));
      moving.line([body.position, ...ahead], id === state.selected ? THICK : THIN, ROUTE, 0.7);
    }
  }
}

function drawSelection() {
  const position = positionOf(state.selected);
  const agent = state.inspected?.agent;
  if (position) {
    moving.ring(position, (agent?.radius ?? 0) + 0.35, THICK, SELECTED, 0.85);
  }
  const goal = agent && goalPoint(agent.goal);
  if (goal) {
    moving.ring(goal, 0.35, THICK, ROUTE, 0.9);
  }
}

export function drawMovingMarks() {
  moving.begin();
  if (state.layers.trails) {
    for (const [id, { trail, position }] of crowd.agents) {
      if (trail.length) {
        moving.line([...trail, position], THICK, colorOf(id), 0.45, 0);
      }
    }
  }
  if (state.layers.models) {
    state.models.groups.forEach(drawGroup);
    state.models.flocks.forEach(drawFlockTarget);
  }
  drawRoutes();
  drawSelection();
  moving.end();
}
