/** Draws the level and its navmesh, and finds what a ray meets in them. */
import { axes } from "../model/axes.js";
import { state } from "../model/state.js";
import { areaColor, lookOf } from "./looks.js";
import { Marks } from "./marks.js";
import { rgb } from "./palette.js";
import { circle, raised, Solids } from "./solids.js";
import { relight, scene } from "./stage.js";
import * as THREE from "./three.js";

const FLOOR = rgb(0xeee9e0);
const FLOOR_EDGE = rgb(0x9aa3b5);
const FLOOR_THICKNESS = 0.35;
const MESH_WALL = rgb(0xd3d8e2);
const WALKABLE = rgb(0x14b8c4);
const COSTLY = rgb(0xf59e0b);
const LINK = rgb(0x7c5cf0);
const AREA_LIFT = 0.012;

/** A tile with faint joints, which give floors a scale. */
function tileTexture() {
  const size = 128;
  const tile = Object.assign(document.createElement("canvas"), { width: size, height: size });
  const pen = /** @type {CanvasRenderingContext2D} */ (tile.getContext("2d"));
  pen.fillStyle = "#f0f0f1";
  pen.fillRect(0, 0, size, size);
  pen.fillStyle = "#fff";
  pen.fillRect(1, 1, size - 2, size - 2);
  return new THREE.CanvasTexture(tile, THREE.UVMapping, THREE.RepeatWrapping, THREE.RepeatWrapping);
}

const cutPlane = new THREE.Plane(new THREE.Vector3(0, -1, 0));
const solid = new THREE.Mesh(
  new THREE.BufferGeometry(),
  new THREE.MeshLambertMaterial({
    vertexColors: THREE.VertexColors,
    side: THREE.DoubleSide,
    map: tileTexture(),
    clippingPlanes: [cutPlane],
    clipShadows: true,
  }),
);
const walkable = new THREE.Mesh(
  new THREE.BufferGeometry(),
  new THREE.MeshBasicMaterial({ side: THREE.DoubleSide }),
);
const navmeshMarks = new Marks(cutPlane);
/** @type {{id: string, firstTriangle: number, middle: Point}[]} */
let drawnObstacles = [];

export const bounds = new THREE.Box3();

/** @param {Obstacle} obstacle */
function blockOf({
  id,
  shape,
  center = [],
  size = [],
  yaw = 0,
  radius = 0,
  height = 0,
  outline = [],
  elevation = 0,
}) {
  if (shape === "prism") {
    return { id, height, outline: axes.outline(outline, elevation) };
  }
  if (shape === "cylinder") {
    return { id, height, outline: circle(raised(axes.point(center), -height / 2), radius) };
  }
  const [x, y, z] = axes.point(center);
  const [halfX, halfY, halfZ] = axes.direction(size).map((length) => length / 2);
  const [sin, cos] = [Math.sin(yaw), Math.cos(yaw)];
  /** @type {(dx: number, dz: number) => Point} */
  const corner = (dx, dz) => [x + dx * cos + dz * sin, y - halfY, z - dx * sin + dz * cos];
  const corners = [
    corner(-halfX, -halfZ),
    corner(-halfX, halfZ),
    corner(halfX, halfZ),
    corner(halfX, -halfZ),
  ];
  return { id, height: 2 * halfY, outline: corners };
}

/**
 * @param {Solids} solids
 * @param {World} world
 */
function addGround(solids, { floors, areas }) {
  for (const { outline, elevation } of floors) {
    solids.sides(axes.outline(outline, elevation - FLOOR_THICKNESS), FLOOR_THICKNESS, FLOOR_EDGE);
    solids.lid(axes.outline(outline, elevation), FLOOR, true);
  }
  areas.forEach((area, i) => {
    // One that marks every storey of a mesh has no height to be drawn at. The navmesh layer shows it.
    const elevation = area.elevation ?? floors[0]?.elevation;
    if (elevation !== undefined) {
      const lift = AREA_LIFT * (1 + i / areas.length);
      solids.lid(axes.outline(area.outline, elevation + lift), areaColor(area));
    }
  });
}

/**
 * @param {Solids} solids
 * @param {NonNullable<Level["mesh"]>} mesh
 */
function addMesh(solids, mesh) {
  const vertices = mesh.vertices.map((vertex) => axes.point(vertex));
  const [triangle, normal] = [new THREE.Triangle(), new THREE.Vector3()];
  for (const corners of mesh.triangles) {
    [triangle.a, triangle.b, triangle.c].forEach((corner, i) => corner.fromArray(vertices[corners[i]]));
    const isFloor = Math.abs(triangle.getNormal(normal).y) > Math.SQRT1_2;
    corners.forEach((corner) => solids.vertex(vertices[corner], isFloor ? FLOOR : MESH_WALL, isFloor));
  }
}

/** @param {Level | null} level */
function buildSolids(level) {
  const solids = new Solids();
  if (level) {
    addGround(solids, level.world);
  }
  if (level?.mesh) {
    addMesh(solids, level.mesh);
  }
  drawnObstacles = (level?.world.obstacles ?? []).map((obstacle) => {
    const block = blockOf(obstacle);
    const firstTriangle = solids.triangleCount;
    lookOf(obstacle)(solids, block);
    const opposite = block.outline[block.outline.length >> 1];
    return {
      id: obstacle.id,
      firstTriangle,
      middle: opposite.map((value, i) => (value + block.outline[0][i]) / 2),
    };
  });
  return solids.geometry();
}

/** @param {Level | null} level */
function buildNavmesh(level) {
  const solids = new Solids();
  navmeshMarks.begin();
  for (const polygon of level?.polygons ?? []) {
    const points = polygon.points.map((point) => axes.point(point));
    const color = polygon.cost > 1 ? COSTLY : WALKABLE;
    solids.face(points, color);
    navmeshMarks.polygon(points, color, 0.25);
    navmeshMarks.line([...points, points[0]], 0.04, color, 0.6);
  }
  for (const { from, to } of level?.world.links ?? []) {
    const ends = [axes.point(from), axes.point(to)];
    navmeshMarks.line(ends, 0.12, LINK, 1);
    ends.forEach((end) => navmeshMarks.ring(end, 0.3, 0.1, LINK, 1));
  }
  navmeshMarks.end();
  return solids.geometry();
}

export function drawLevel() {
  solid.geometry.dispose();
  solid.geometry = buildSolids(state.level);
  solid.castShadow = solid.receiveShadow = true;
  walkable.geometry = buildNavmesh(state.level);
  bounds.copy(solid.geometry.boundingBox).union(walkable.geometry.boundingBox);
  if (bounds.isEmpty()) {
    bounds.setFromArray([-1, 0, -1, 1, 0, 1]);
  }
  scene.add(solid, navmeshMarks.mesh);
  showLevelLayers();
}

export function showLevelLayers() {
  const lacksMesh = Boolean(state.level?.world.mesh && !state.level.mesh);
  navmeshMarks.mesh.visible = state.layers.navmesh || lacksMesh;
  cutPlane.constant = bounds.min.y + (bounds.max.y - bounds.min.y) * state.cut + (state.cut < 1 ? 0 : 1);
  relight(bounds);
}

/**
 * @param {THREE.Raycaster} ray
 * @param {THREE.Mesh} mesh
 */
function firstHit(ray, mesh) {
  return ray.intersectObject(mesh).find((hit) => hit.point.y <= cutPlane.constant);
}

/**
 * The walkable point under a ray, or else that of the level.
 * @param {THREE.Raycaster} ray
 * @returns {Point | undefined}
 */
export function groundUnder(ray) {
  return (firstHit(ray, walkable) ?? firstHit(ray, solid))?.point.toArray();
}

/** @param {THREE.Raycaster} ray */
export function obstacleUnder(ray) {
  const triangle = firstHit(ray, solid)?.faceIndex ?? -1;
  return drawnObstacles.filter((obstacle) => obstacle.firstTriangle <= triangle).pop()?.id;
}

/** @param {string} id */
export function obstacleMiddle(id) {
  return drawnObstacles.find((obstacle) => obstacle.id === id)?.middle;
}

/**
 * The middle of a navmesh polygon that is large and near a point: open ground, and no table's top.
 * @param {Point} near
 */
export function openGround(near) {
  const best = { score: -1, point: near };
  const positions =
    walkable.geometry instanceof THREE.BufferGeometry && walkable.geometry.attributes.position;
  const [triangle, middle, wanted] = [new THREE.Triangle(), new THREE.Vector3(), new THREE.Vector3(...near)];
  for (let first = 0; positions && first < positions.count; first += 3) {
    [triangle.a, triangle.b, triangle.c].forEach((corner, i) =>
      corner.fromArray(positions.array, 3 * (first + i)),
    );
    const offset = triangle.getMidpoint(middle).sub(wanted);
    const score = Math.sqrt(triangle.getArea()) / (2 + offset.length() + 10 * Math.abs(offset.y));
    if (score > best.score) {
      Object.assign(best, { score, point: offset.add(wanted).toArray() });
    }
  }
  return best.point;
}
