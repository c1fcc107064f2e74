import asyncio

from app.serving.jobs.places import AlternatingPlaces


def test_newest_and_oldest_take_turns_and_one_that_leaves_loses_no_place():
    places, order = AlternatingPlaces(1), []

    async def visit(number):
        async with places:
            order.append(number)

    async def queue_up():
        async with places:
            visits = [asyncio.create_task(visit(number)) for number in range(7)]
            await asyncio.sleep(0)
            visits[3].cancel()  # while it waits
        visits[6].cancel()  # just as its turn has come
        await asyncio.wait(visits, timeout=60)
        await asyncio.wait_for(visit("later"), 60)

    asyncio.run(queue_up())
    assert order == [0, 5, 1, 4, 2, "later"]
