# Any image with `python3` 3.11 or later and its venv module. In production, pin it by digest.
ARG BASE_IMAGE=python:3.11-slim-bookworm

# Empty by default. To build with no package index: --build-context wheels=DIRECTORY
FROM scratch AS wheels
COPY requirements/runtime.lock /

# hadolint ignore=DL3006
FROM ${BASE_IMAGE} AS build
ARG PIP_INDEX_URL
ARG PIP_NO_INDEX
ENV PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_FIND_LINKS=/wheels PIP_NO_CACHE_DIR=1
WORKDIR /source
COPY requirements/runtime.lock requirements/build.lock requirements/
# pip and the build backend stay in a venv of their own, which the final image does not get.
RUN --mount=type=bind,from=wheels,target=/wheels \
    python3 -m venv /opt/tools \
    && python3 -m venv --without-pip /opt/lifetest \
    && /opt/tools/bin/pip install --require-hashes --requirement requirements/build.lock \
    && /opt/tools/bin/pip --python /opt/lifetest/bin/python install \
        --require-hashes --only-binary :all: --requirement requirements/runtime.lock
COPY pyproject.toml README.md ./
COPY app app
COPY openapi/openapi.json openapi/
RUN /opt/tools/bin/hatchling build --target wheel \
    && /opt/tools/bin/pip --python /opt/lifetest/bin/python install --no-deps --no-index dist/*.whl

# hadolint ignore=DL3006
FROM ${BASE_IMAGE}
LABEL org.opencontainers.image.title="Lifetest" \
      org.opencontainers.image.description="A stateless REST service for reliability statistics"
COPY --from=build /opt/lifetest /opt/lifetest
# Only /tmp is written to: the workers' shared metrics, and matplotlib's list of fonts.
ENV PATH=/opt/lifetest/bin:$PATH \
    HOME=/tmp \
    PYTHONDONTWRITEBYTECODE=1 \
    LIFETEST_HOST=0.0.0.0 \
    LIFETEST_PORT=8000
USER 10001:10001
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s CMD ["python", "-c", \
    "import os, sys, http.client as h; c = h.HTTPConnection('127.0.0.1', int(os.environ['LIFETEST_PORT'])); c.request('GET', '/healthz'); sys.exit(c.getresponse().status != 200)"]
ENTRYPOINT ["lifetest"]
CMD ["serve"]
