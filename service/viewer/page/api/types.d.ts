// The parts of the API's replies that the viewer reads. schemas/openapi.json has the whole.

/** [x, y, z] */
type Point = number[];
/** A ground pair. */
type Pair = number[];
type Json = any;

interface Obstacle {
  id: string;
  shape?: "box" | "cylinder" | "prism";
  center?: Point;
  size?: Point;
  yaw?: number;
  radius?: number;
  height?: number;
  outline?: Pair[];
  elevation?: number;
  salience?: number;
}

interface World {
  id: string;
  up: "y" | "z";
  status: "ready" | "baking" | "failed";
  progress: number;
  failure: { detail: string } | null;
  mesh: { format: string; scale: number; up: string; triangle_count: number } | null;
  navmesh: { min: Point; max: Point; polygon_count: number; walkable_area: number } | null;
  floors: { outline: Pair[]; elevation: number }[];
  obstacles: Obstacle[];
  areas: { id: string; outline: Pair[]; cost: number; elevation?: number | null }[];
  links: { id: string; from: Point; to: Point }[];
}

interface Level {
  world: World;
  polygons: { points: Point[]; cost: number }[];
  mesh: { vertices: Point[]; triangles: number[][] } | null;
}

interface Place {
  id: string;
  name?: string;
  position: Point;
}

interface Pose {
  id: string;
  position: Point;
  velocity: Point;
  yaw: number;
  state: string;
  gaze?: number;
}

interface Goal {
  position?: Point;
  agent?: string;
  obstacle?: string;
}

interface Agent extends Pose {
  radius: number;
  height: number;
  role: string;
  control: string;
  goal: Goal | null;
  directed_by: string | null;
  autopilot: { state: string; target: string | null } | null;
}

interface Frame {
  step: number;
  time: number;
  agents: Pose[];
  flocks: { id: string; members: { position: Point; velocity: Point }[] }[];
  events?: { seq: number; step: number; type: string }[];
}

interface Session {
  id: string;
  clock: "manual" | "realtime";
  paused: boolean;
  behind: boolean;
  time_scale: number;
  agent_count: number;
  party: object | null;
}

interface Tour {
  id: string;
  guide: string;
  followers: string[];
  stops: { position: Point }[];
  stop: number;
  state: string;
  placements: { position: Point }[];
}

interface Flock {
  id: string;
  user: string;
  mode: string;
  location: string | null;
  target: Point;
  visited: string[];
  remaining: number;
}

interface Conversation {
  id: string;
  members: string[];
  speaker: string | null;
  center: Point;
  radius: number;
  domain_radius: number;
}

interface Group {
  id: string;
  kind: string;
  members: string[];
  goal: Goal | null;
  state: string;
  position: Point;
}

interface Models {
  tours: Tour[];
  flocks: Flock[];
  conversations: Conversation[];
  groups: Group[];
}

interface Call {
  method: string;
  path: string;
  body?: Json;
  headers?: Record<string, string>;
  /** It outlives the page. */
  keepalive?: boolean;
}
