/** The agents and animals as they are drawn: in the scene's frame, gliding from one frame to the next. */
import { axes, groundDistance, turnBetween } from "./axes.js";
import { on, state } from "./state.js";

const MIN_GLIDE_MS = 30;
const MAX_GLIDE_MS = 400;
/** Lasting a little longer than the gap between frames hides their jitter. */
const GLIDE_SLACK = 1.25;
const TELEPORT_METRES = 4;
const TRAIL_SPACING_SECONDS = 0.3;
const TRAIL_POINTS = 14;
const MAX_TRAILED_AGENTS = 500;

export class Body {
  /** @param {Point} position */
  constructor(position, yaw = 0) {
    this.position = [...position];
    this.yaw = yaw;
    /** The turn of the head from the body. */
    this.headTurn = 0;
    this.target = { position, yaw, headTurn: 0 };
    this.speed = 0;
    this.walked = position[0];
    this.state = "idle";
    this.gazes = false;
    /** @type {Point[]} */
    this.trail = [];
  }

  /** @param {number} share of the way that is left to the target */
  glide(share) {
    const { position, target } = this;
    this.walked += groundDistance(position, target.position) * share;
    for (let i = 0; i < position.length; i++) {
      position[i] += (target.position[i] - position[i]) * share;
    }
    this.yaw += turnBetween(this.yaw, target.yaw) * share;
    this.headTurn += (target.headTurn - this.headTurn) * share;
  }
}

export const crowd = {
  /** @type {Map<string, Body>} */
  agents: new Map(),
  /** @type {Body[]} */
  animals: [],
};

const clock = { arrived: 0, gap: MIN_GLIDE_MS, drawn: 0, due: 0, trailTime: 0, time: 0 };

/**
 * @param {Pose} pose
 * @param {Body | undefined} known
 * @param {number} reach the longest move that is no teleport
 */
function aim(pose, known, reach) {
  const position = axes.point(pose.position);
  const isContinuous = known && groundDistance(known.target.position, position) < reach;
  const body = isContinuous ? known : new Body(position, pose.yaw);
  body.target = { position, yaw: pose.yaw, headTurn: turnBetween(pose.yaw, pose.gaze ?? pose.yaw) };
  body.speed = Math.hypot(...pose.velocity);
  body.state = pose.state;
  body.gazes = pose.gaze !== undefined;
  return body;
}

/** @param {Frame} frame */
function aimAnimals(frame) {
  const members = frame.flocks.flatMap((flock) => flock.members);
  crowd.animals = members.map((member, i) => {
    const position = axes.point(member.position);
    const [x, , z] = axes.direction(member.velocity);
    const yaw = Math.atan2(x, z);
    const body = crowd.animals[i] ?? new Body(position, yaw);
    body.target = { position, yaw, headTurn: 0 };
    return body;
  });
}

/** @param {number} time */
function extendTrails(time) {
  if (Math.abs(time - clock.trailTime) < TRAIL_SPACING_SECONDS || crowd.agents.size > MAX_TRAILED_AGENTS) {
    return;
  }
  clock.trailTime = time;
  for (const body of crowd.agents.values()) {
    body.trail = [...body.trail.slice(1 - TRAIL_POINTS), [...body.position]];
  }
}

function takeFrame() {
  const { frame, level } = state;
  if (!frame || !level) {
    Object.assign(crowd, { agents: new Map(), animals: [] });
    return;
  }
  const reach = TELEPORT_METRES * (1 + Math.min(1, Math.abs(frame.time - clock.time)));
  crowd.agents = new Map(frame.agents.map((pose) => [pose.id, aim(pose, crowd.agents.get(pose.id), reach)]));
  aimAnimals(frame);
  extendTrails(frame.time);
  const now = performance.now();
  const gap = Math.min(MAX_GLIDE_MS, Math.max(MIN_GLIDE_MS, now - clock.arrived));
  clock.gap = (clock.gap + gap) / 2;
  clock.drawn = clock.drawn < clock.due ? clock.drawn : now;
  Object.assign(clock, { arrived: now, due: now + clock.gap * GLIDE_SLACK, time: frame.time });
}

/** Moves everyone on to the present. Tells whether anyone had some way left to go. */
export function glideCrowd() {
  if (clock.drawn >= clock.due) {
    return false;
  }
  const now = performance.now();
  const share = Math.min(1, (now - clock.drawn) / (clock.due - clock.drawn));
  clock.drawn = now;
  crowd.agents.forEach((body) => body.glide(share));
  crowd.animals.forEach((body) => body.glide(share));
  return true;
}

export function watchCrowd() {
  on(["frame", "level"], takeFrame);
}
