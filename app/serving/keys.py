"""Optional API keys."""

from collections.abc import Iterable
from hashlib import sha256
from hmac import compare_digest

from fastapi import Response
from pydantic import SecretStr

from app.serving.problems import problem

HEADER = b"x-api-key"


class ApiKeys:
    def __init__(self, keys: Iterable[SecretStr]) -> None:
        # Digests are of one length, so the time taken tells nothing of a key's length either.
        self._digests = [sha256(key.get_secret_value().encode()).digest() for key in keys]

    def refusal(self, path: str, offered: bytes) -> Response | None:
        """The answer to a request that needs a key and has no right one."""
        if not self._digests or not path.startswith("/v1/"):
            return None
        digest = sha256(offered).digest()
        if sum(compare_digest(digest, known) for known in self._digests):  # all, with no early end
            return None
        cause = "The API key is wrong." if offered else "This service needs an API key."
        return problem(
            "unauthorized",
            f"{cause} Ask the operator for one, and send it in the X-API-Key header.",
            headers={"WWW-Authenticate": 'ApiKey realm="Lifetest"'},
        )
