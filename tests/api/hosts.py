"""Stand-ins for a host world that moves its own bodies."""

import math

DT = 0.1


def flat_distance(a, b):
    return math.hypot(a[0] - b[0], a[2] - b[2])


def rows_of(frame):
    return {row["id"]: row for row in frame["agents"]}


class Avatar:
    """Can only be turned, at 4 rad/s, and walked forward at its own speed."""

    def __init__(self, name, position, speed, can_stop=True):
        self.name, self.position, self.speed, self.can_stop = name, position, speed, can_stop
        self.yaw = 0.0

    def report(self):
        return {"id": self.name, "position": self.position, "yaw": self.yaw}

    def obey(self, advice):
        self.yaw = math.remainder(self.yaw + max(-4 * DT, min(4 * DT, advice["turn"])), math.tau)
        if not self.can_stop or (math.hypot(*advice["velocity"]) > 0.1 and abs(advice["turn"]) < 1):
            x, y, z = self.position
            stride = self.speed * DT
            self.position = [x + math.sin(self.yaw) * stride, y, z + math.cos(self.yaw) * stride]

    def step(self, session):
        row = rows_of(session.post("/step", {"agents": [self.report()]}))[self.name]
        self.obey(row["advice"])
        return row
