"""Security headers, and the address of a redirection."""

from urllib.parse import urlsplit

Headers = list[tuple[bytes, bytes]]

POLICY_HEADER = b"content-security-policy"
# Reports and plots are whole in themselves: they run nothing and fetch nothing.
DOCUMENT_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)


def page_policy(*script_sources: str) -> str:
    """A report that a page opens as a blob inherits this policy, so it allows what they use."""
    scripts = " ".join(["'self'", *script_sources])
    return (
        f"default-src 'none'; script-src {scripts}; style-src 'self' 'unsafe-inline'; "
        "img-src 'self' blob: data:; font-src 'self' data:; connect-src 'self' blob:; "
        "frame-src blob:; object-src blob:; base-uri 'none'; form-action 'self'; "
        "frame-ancestors 'none'"
    )


def security_headers(path: str, present: Headers) -> Headers:
    """Those that an answer lacks. JSON is not shown by browsers, and needs only the first."""
    given = dict(present)
    wanted = [(b"x-content-type-options", b"nosniff")]
    if given.get(b"content-type", b"").startswith((b"text/html", b"image/svg")):
        policy = DOCUMENT_POLICY if path.startswith("/v1/") else page_policy()
        wanted += [
            (POLICY_HEADER, policy.encode()),
            (b"x-frame-options", b"DENY"),
            (b"referrer-policy", b"no-referrer"),
        ]
    return [header for header in wanted if header[0] not in given]


def with_relative_location(path: str, headers: Headers) -> Headers:
    """Behind a proxy the service knows neither its scheme, nor its host, nor its prefix."""

    def relative(location: bytes) -> bytes:
        target = urlsplit(location)
        root = b"../" * (path.count("/") - 1) or b"./"
        return root + target.path.lstrip(b"/") + (b"?" + target.query if target.query else b"")

    return [(name, relative(value) if name == b"location" else value) for name, value in headers]
