"""Checks replies against the daemon's own OpenAPI document."""

import json
import re

from jsonschema import Draft202012Validator

# Validation is slow and a list's items are alike, so of a long list only both ends are checked.
ITEMS_AT_EACH_END = 3


def resolved(node, document):
    """The schema with its references filled in, and closed, so that an undocumented field fails."""
    if isinstance(node, list):
        return [resolved(item, document) for item in node]
    if not isinstance(node, dict):
        return node
    if "$ref" in node:
        target = document
        for key in node["$ref"].split("/")[1:]:
            target = target[key]
        return resolved(target, document)
    copy = {key: resolved(value, document) for key, value in node.items()}
    return (
        {"additionalProperties": False} | copy
        if copy.get("type") == "object" and "properties" in copy
        else copy
    )


def shortened(value):
    if isinstance(value, dict):
        return {key: shortened(member) for key, member in value.items()}
    if not isinstance(value, list):
        return value
    is_long = len(value) > 2 * ITEMS_AT_EACH_END
    return [
        shortened(item)
        for item in (value[:ITEMS_AT_EACH_END] + value[-ITEMS_AT_EACH_END:] if is_long else value)
    ]


class Contract:
    def __init__(self, document):
        self.document = document
        self.paths = [(re.compile(re.sub(r"\{\w+\}", "[^/]+", path)), path) for path in document["paths"]]
        self.validators = {}

    def validate(self, key, schema, value):
        if key not in self.validators:
            self.validators[key] = Draft202012Validator(resolved(schema, self.document))
        self.validators[key].validate(shortened(value))

    def check_component(self, name, value):
        self.validate(name, self.document["components"]["schemas"][name], value)

    def check(self, method, url, reply):
        media = reply.headers.get("Content-Type", "").split(";")[0]
        if method in ("HEAD", "OPTIONS") or reply.status == 304:
            return
        if reply.status >= 400:
            assert media == "application/problem+json"
            self.check_component("Problem", reply.json)
            assert reply.json["status"] == reply.status and reply.json["detail"]
            assert reply.status not in (429, 503) or reply.headers["Retry-After"]
            return
        path = next((path for pattern, path in self.paths if pattern.fullmatch(url.split("?")[0])), None)
        if path is None:
            assert not url.startswith("/v1/"), f"{url} is not in the OpenAPI document"
            return
        responses = self.document["paths"][path][method.lower()]["responses"]
        assert str(reply.status) in responses, f"{method} {path} does not document {reply.status}"
        content = responses[str(reply.status)].get("content", {})
        assert media in content or not reply.body, f"{method} {path} does not document {media}"
        if media == "application/json":
            self.validate((method, path), content[media]["schema"], json.loads(reply.body))
