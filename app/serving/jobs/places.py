"""A semaphore that lets in its newest and its oldest waiter by turns."""

import asyncio
from collections import deque
from itertools import cycle


class AlternatingPlaces:
    """A newcomer need not wait for a whole burst that came before it, and nobody waits for ever."""

    def __init__(self, count: int) -> None:
        self._free = count
        self._waiting: deque[asyncio.Future[None]] = deque()
        self._takers = cycle([self._waiting.pop, self._waiting.popleft])

    async def __aenter__(self) -> None:
        if self._free:
            self._free -= 1
            return
        turn = asyncio.get_running_loop().create_future()
        self._waiting.append(turn)
        try:
            await turn
        except asyncio.CancelledError:
            if not turn.cancelled():  # its turn had just come
                self._pass_on()
            raise

    async def __aexit__(self, *_: object) -> None:
        self._pass_on()

    def _pass_on(self) -> None:
        while self._waiting:
            turn = next(self._takers)()
            if not turn.cancelled():
                turn.set_result(None)
                return
        self._free += 1
