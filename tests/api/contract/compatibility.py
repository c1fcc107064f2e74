"""What a later OpenAPI document breaks for a program written against an earlier one."""

LOWER_LIMITS = ("minimum", "exclusiveMinimum", "minItems", "minLength")
UPPER_LIMITS = ("maximum", "exclusiveMaximum", "maxItems", "maxLength")


def breaks(old, new):
    comparison = _Comparison(old, new)
    for path, operations in old["paths"].items():
        for method, operation in operations.items():
            comparison.operation(
                f"{method} {path}", operation, new["paths"].get(path, {}).get(method)
            )
    return comparison.found


def _without_null(schema):
    options = [option for option in schema.get("anyOf", [schema]) if option.get("type") != "null"]
    return options[0], len(options) < len(schema.get("anyOf", ()))


class _Comparison:
    def __init__(self, old, new):
        self.models = old["components"]["schemas"], new["components"]["schemas"]
        self.found, self.seen = [], set()

    def check(self, holds, place, fault):
        if not holds:
            self.found.append(f"{place}: {fault}")
        return holds

    def operation(self, place, old, new):
        if not self.check(new, place, "removed"):
            return
        for name in ("operationId", "tags"):
            self.check(old.get(name) == new.get(name), place, f"{name} changed")
        self.fields(place, _parameters(old), _parameters(new), sent=True)
        names = [list(_parameters(operation)["properties"]) for operation in (old, new)]
        self.check(names[1][: len(names[0])] == names[0], place, "parameters moved")
        # Java's method takes the body alone until there is a parameter, and then a builder.
        self.check(names[0] or not names[1], place, "first parameter added")
        self.check("requestBody" in old or "requestBody" not in new, place, "body newly required")
        self.content(place, old.get("requestBody", {}), new.get("requestBody", {}), sent=True)
        for status, response in old["responses"].items():
            self.content(
                f"{place} {status}", response, new["responses"].get(status, {}), sent=False
            )

    def content(self, place, old, new, sent):
        for media_type, described in old.get("content", {}).items():
            now = new.get("content", {}).get(media_type)
            if self.check(now is not None, place, f"{media_type} removed"):
                self.schema(place, described.get("schema", {}), now.get("schema", {}), sent)

    def schema(self, place, old, new, sent):
        self.check(old.get("default") == new.get("default") or not sent, place, "default changed")
        (old, was_nullable), (new, is_nullable) = _without_null(old), _without_null(new)
        nullable = is_nullable >= was_nullable if sent else is_nullable <= was_nullable
        self.check(nullable, place, "nullability changed")
        if not all(
            self.check(old.get(k) == new.get(k), place, "retyped") for k in ("$ref", "type")
        ):
            return
        if "$ref" in old:
            name = old["$ref"].rpartition("/")[2]
            if (name, sent) not in self.seen:
                self.seen.add((name, sent))
                self.schema(name, self.models[0][name], self.models[1][name], sent)
            return
        self.check(old.get("format") == new.get("format"), place, "retyped")
        if "enum" in old or "enum" in new:
            kept = "enum" in old and set(old["enum"]) <= set(new.get("enum", ()))
            self.check(kept, place, "enum value removed")
        for limit in {*LOWER_LIMITS, *UPPER_LIMITS} & new.keys() if sent else ():
            sign = 1 if limit in UPPER_LIMITS else -1
            self.check(limit in old and sign * new[limit] >= sign * old[limit], place, "narrowed")
        if "items" in old:
            self.schema(place + "[]", old["items"], new["items"], sent)
        self.fields(place, old, new, sent)

    def fields(self, place, old, new, sent):
        was, now = set(old.get("required", ())), set(new.get("required", ()))
        for name in now - was if sent else was - now:
            self.found.append(f"{place}.{name}: {'newly required' if sent else 'no longer given'}")
        for name, schema in old.get("properties", {}).items():
            if self.check(name in new.get("properties", {}), f"{place}.{name}", "removed"):
                self.schema(f"{place}.{name}", schema, new["properties"][name], sent)


def _parameters(operation):
    listed = operation.get("parameters", [])
    return {
        "properties": {parameter["name"]: parameter["schema"] for parameter in listed},
        "required": [parameter["name"] for parameter in listed if parameter.get("required")],
    }
