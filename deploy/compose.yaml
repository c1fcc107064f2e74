name: lifetest

services:
  lifetest:
    image: lifetest:0.2.0
    build:
      context: ..
    ports:
      # This machine only. To serve the network, set LIFETEST_PUBLISH=0.0.0.0:8000 and some keys.
      - "${LIFETEST_PUBLISH:-127.0.0.1:8000}:8000"
    environment:
      LIFETEST_API_KEYS: "${LIFETEST_API_KEYS:-}"
      LIFETEST_REQUIRE_API_KEYS: "${LIFETEST_REQUIRE_API_KEYS:-}"
    # The number of workers and their memory budgets follow from these two.
    cpus: 2
    mem_limit: 4g
    read_only: true
    tmpfs:
      - /tmp:size=64m,mode=1777
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    init: true
    restart: unless-stopped
    # Enough for a request to wait, run and be written, each to its time limit.
    stop_grace_period: 220s
    logging:
      driver: local
