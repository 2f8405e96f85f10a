#!/bin/sh
# Makes a room with a screen in it, and walks Ada round the screen.
set -eu
world=${AMBLE_URL:-http://127.0.0.1:8080}/v1/worlds/example-room

call() {
    curl -sS --fail-with-body -H "Authorization: Bearer ${AMBLE_TOKEN:-}" -w '\n' "$@"
}

call -X PUT "$world" -d '{
  "floors": [{"outline": [[-10, -10], [10, -10], [10, 10], [-10, 10]]}],
  "obstacles": [{"id": "screen", "shape": "box", "center": [0, 1.5, 0], "size": [4, 3, 0.2]}]}'

call -X POST "$world/queries/path" -d '{"from": [0, 0, -5], "to": [0, 0, 5]}'

call -X PUT "$world/sessions/walk" -d '{
  "agents": [{"id": "ada", "position": [0, 0, -5], "goal": {"position": [0, 0, 5]}}]}'

# Twelve seconds, at 20 steps a second.
call -X POST "$world/sessions/walk/step" -d '{"steps": 240}'
