/** Ties the parts of the picture to the state, and aims the camera. */
import { demoOnShow } from "../demos/run.js";
import { axes } from "../model/axes.js";
import { crowd, glideCrowd } from "../model/crowd.js";
import { on, state } from "../model/state.js";
import { drawBirds } from "./birds.js";
import { FIGURE_HEIGHT } from "./figure-shapes.js";
import { drawFigures, dressCompanies } from "./figures.js";
import { drawLabels } from "./labels.js";
import { bounds, drawLevel, showLevelLayers } from "./level.js";
import { drawMovingMarks, drawStandingMarks } from "./overlays.js";
import { raised } from "./solids.js";
import { camera, currentView, easeToward, project, redraw, setView, startStage } from "./stage.js";
import * as THREE from "./three.js";

const USUAL_ANGLES = { azimuth: 0.35, tilt: 0.85 };
const PICK_PIXELS = 22;
/** The shape of window that the demos' views are composed for. */
const DEMO_ASPECT = 1.3;
const TOP_MARGIN = 1.15;

/** The azimuth at which the world's x runs to the right. */
const squareOn = () => (axes.zUp ? -Math.PI / 2 : 0);

export function showWholeLevel() {
  const { x, z } = bounds.getSize(new THREE.Vector3());
  const [width, depth] = axes.zUp ? [z, x] : [x, z];
  const target = bounds.getCenter(new THREE.Vector3()).setY(bounds.min.y).toArray();
  const wide = Math.max(1, camera.aspect);
  if (state.topView) {
    setView({ target, span: TOP_MARGIN * Math.max(width / wide, depth), azimuth: squareOn(), tilt: 0 });
  } else {
    const span = Math.max((TOP_MARGIN * Math.hypot(width, depth)) / wide, depth);
    const usual = { target, span, tilt: USUAL_ANGLES.tilt, azimuth: squareOn() + USUAL_ANGLES.azimuth };
    const composed = demoOnShow()?.view;
    setView(composed ? { ...composed, span: composed.span * Math.max(1, DEMO_ASPECT / wide) } : usual);
  }
}

function switchView() {
  const { azimuth, tilt } = state.topView ? { azimuth: 0, tilt: 0 } : (demoOnShow()?.view ?? USUAL_ANGLES);
  setView({ ...currentView(), azimuth: squareOn() + azimuth, tilt });
}

/**
 * The agent that is drawn nearest to a pixel, if any is near.
 * @param {Pair} pixel
 */
export function agentAt([x, y]) {
  const best = { id: "", distance: PICK_PIXELS };
  for (const [id, { position }] of crowd.agents) {
    const height = state.roster.get(id)?.height ?? FIGURE_HEIGHT;
    for (const share of [0.1, 0.5, 0.9]) {
      const drawn = project(raised(position, height * share));
      const distance = drawn ? Math.hypot(drawn[0] - x, drawn[1] - y) : Infinity;
      if (distance < best.distance) {
        Object.assign(best, { id, distance });
      }
    }
  }
  return best.id;
}

function advance() {
  if (glideCrowd()) {
    redraw();
  }
  const followed = state.following && crowd.agents.get(state.avatar || state.selected);
  if (followed) {
    easeToward(followed.position);
  }
}

export function startScene() {
  let framed = "";
  let marksAreStale = true;
  startStage(advance, () => {
    drawFigures();
    drawBirds();
    if (marksAreStale) {
      drawStandingMarks();
    }
    marksAreStale = false;
    drawMovingMarks();
    drawLabels();
  });
  on(["level"], () => {
    drawLevel();
    const world = state.level?.world;
    const shape = world ? JSON.stringify([world.id, world.up, world.mesh, axes.origin]) : "";
    if (shape !== framed) {
      showWholeLevel();
    }
    framed = shape;
  });
  on(["layers", "cut"], showLevelLayers);
  on(["topView"], switchView);
  on(["models"], dressCompanies);
  on(["level", "models", "roster", "places", "layers", "selected", "avatar"], () => (marksAreStale = true));
  on(["frame", "models", "roster", "places", "routes", "selected", "avatar"], redraw);
}
