"""Requests that succeed in the world and the session of tests/support/local_service.c."""

WORLD = "/v1/worlds/yard"
SESSION = WORLD + "/sessions/s"
OUTLINE = [[2, 2], [9, 2], [9, 9], [2, 9]]
FLOORS = [{"outline": OUTLINE, "elevation": 0}]
BAKE = {"cell_size": 0.3, "agent_radius": 0.3, "agent_height": 1.8, "max_climb": 0.3, "max_slope": 0.7}
HERE, THERE = [4, 0, 4], [9, 0, 7]
TRIP = {"from": HERE, "to": THERE}
LOCATION = {"id": "x", "position": HERE, "name": "é", "tags": ["a"], "data": {"n": [12345678901234567890]}}
RELATION = {"a": "g", "b": "h", "weight": 0.5}
BODY = {"position": HERE, "yaw": 1, "radius": 0.3, "height": 1.7, "speed": 1.2, "max_speed": 2}
BEHAVIORS = [{"type": "attraction", "point": THERE, "radius": 3, "weight": 1}, {"type": "gait_noise"}]
FORMATION = {"shape": "custom", "spacing": 1, "slots": [{"offset": [0, 0]}, {"offset": [1, -1], "yaw": 1}]}
PLACEMENT = {"guide": {"position": HERE}, "followers": [{"id": "g"}, {"id": "h", "position": THERE}]}

WORLD_WRITES = [
    ("PUT", "", {"up": "y", "bake": BAKE, "floors": FLOORS}),
    ("PATCH", "", {"bake": {"agent_radius": 0.4}, "links": None}),
    ("PUT", "/obstacles/o", {"shape": "cylinder", "center": [4, 1, 5], "radius": 0.5, "height": 2}),
    ("PUT", "/obstacles/o", {"shape": "prism", "outline": [[2, 2], [4, 2], [3, 4]], "height": 1}),
    ("PATCH", "/obstacles/box", {"size": [2, 1, 3], "yaw": 0.5}),
    ("PUT", "/areas/a", {"outline": OUTLINE, "cost": 3, "elevation": 0}),
    ("PUT", "/links/l", TRIP | {"two_way": True}),
    ("PUT", "/location-lists/sights", {"locations": [LOCATION]}),
    ("PATCH", "/location-lists/sights/locations/well", {"data": {"a": None}, "position": THERE}),
    ("POST", "/location-lists/sights/suggest", {"position": HERE, "visited": ["gate"], "tags": ["old"]}),
    ("PUT", "/social-graphs/friends", {"relations": [RELATION]}),
    ("PUT", "/social-graphs/friends/relations/a/c", {"weight": 0.5}),
    ("POST", "/placements", PLACEMENT | {"relations": [RELATION], "options": {"spacing": 1, "span": 2}}),
    ("POST", "/queries/path", TRIP | {"radius": 0.4}),
    ("POST", "/queries/paths", {"queries": [TRIP]}),
    ("POST", "/queries/nearest", {"position": HERE, "radius": 2}),
    ("POST", "/queries/random-points", {"count": 3, "seed": 1, "near": HERE, "radius": 2}),
    ("POST", "/queries/sight", TRIP),
]

SESSION_WRITES = [
    ("PUT", "", {"dt": 0.05, "agents": [BODY | {"id": "x"}], "party": {"reach": 5}}),
    ("PATCH", "", {"dt": 0.2, "paused": True, "time_scale": 2}),
    ("POST", "/agents", {"agents": [BODY | {"id": "x", "goal": {"agent": "a"}, "behaviors": BEHAVIORS}]}),
    ("PUT", "/agents/g", BODY | {"autopilot": {"dwell": 1, "reach": 9}}),
    ("PATCH", "/agents/h", {"control": "external", "position": HERE, "velocity": [1, 0, 0], "time": 0}),
    ("POST", "/step", {"steps": 2, "agents": [{"id": "g", "goal": {"obstacle": "box"}}]}),
    ("PUT", "/tours/u", {"guide": "g", "followers": ["h"], "stops": [{"position": HERE, "dwell": 1}]}),
    ("PATCH", "/tours/t", {"loop": True, "options": {"guide_distance": 2, "jitter": 0.1}}),
    ("POST", "/tours/t/advance", {"stop": 1}),
    ("PUT", "/tours/t/followers/g", {}),
    ("PUT", "/flocks/u", {"user": "g", "location_list": "sights", "size": 5, "preset": "fish"}),
    ("PATCH", "/flocks/f", {"visited": ["well"], "options": {"beacon": "straight", "spacing": 0.5}}),
    ("PUT", "/conversations/u", {"members": ["g", "h"], "speaker": "g", "options": {"max_members": 3}}),
    ("PUT", "/conversations/c/members/g", {}),
    ("PUT", "/groups/u", {"kind": "formation", "members": ["g", "h"], "formation": FORMATION}),
    ("PATCH", "/groups/p", {"kind": "flock", "goal": {"position": HERE, "yaw": 1}, "options": {"speed": 1}}),
    ("PUT", "/groups/p/members/g", {}),
]

WRITES = [(method, WORLD + path, body) for method, path, body in WORLD_WRITES] + [
    (method, SESSION + path, body) for method, path, body in SESSION_WRITES
]

ARCHIVE = [
    {"amble_archive": 1, "location_lists": 1, "social_graphs": 1},
    {"bake": BAKE, "floors": FLOORS},
    {"id": "sights", "locations": [LOCATION]},
    {"id": "friends", "relations": [RELATION]},
]

HEADS = [
    "GET /v1/worlds?limit=1\nHost: [::1]:80\nOrigin: http://[::1]:80",
    f"GET {WORLD}/%6fbstacles\nAuthorization: Bearer a-secret-for-fuzzing\nOrigin: https://app.example",
    f"GET {WORLD}/obstacles/b%6Fx?access_token=a-secret-for-fuzzing\nAuthorization: none",
    f'GET {WORLD}\nIf-None-Match: W/"1", "2"',
    f"DELETE {WORLD}/obstacles/box\nIf-Match: *\nPrefer: respond-async, wait=1",
    f"GET {WORLD}/archive",
    f"GET {WORLD}/navmesh",
    f"GET {SESSION}/positions\nAccept: application/octet-stream;q=0.9, application/json;q=0.5",
    f"GET {SESSION}/positions?near=4,0,4&radius=3",
    f"GET {SESSION}/events?after=0&limit=5",
    f"GET {SESSION}/stream?rate=5\nLast-Event-ID: 1",
    f"GET {SESSION}/agents/h/perception",
    f"GET {SESSION}/agents/h/route",
    f"GET {SESSION}/flocks/f/suggestion",
    f"DELETE {SESSION}/agents/a",
    "GET /viewer/index.html",
]
