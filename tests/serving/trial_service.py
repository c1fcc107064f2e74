"""`lifetest`, with the trial routes. Each worker imports this module as it starts."""

from app.api import probes
from app.cli import main
from tests.serving import trial_routes

probes.router.include_router(trial_routes.router)

if __name__ == "__main__":
    main()
