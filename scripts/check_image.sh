#!/usr/bin/env bash
# Build the image with buildah, which needs no daemon, then run it, call it and stop it.
#
#   sudo scripts/check_image.sh [BASE_IMAGE]
#
# With no argument, mmdebstrap makes a Debian 12 base, so that no image registry is needed.
# Also needs curl, jq, pgrep, and a python3 with pip, of the same version as the base's.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
chmod 755 "$scratch"
service=
clean_up() {
    [[ -z $service ]] || kill "$service" 2> /dev/null || true
    wait
    rm -rf --one-file-system "$scratch"
}
trap clean_up EXIT
fail() { echo "FAILED: $*" >&2; cat "$scratch/log" >&2; exit 1; }
export BUILDAH_ISOLATION=chroot
buildah=(buildah --storage-driver vfs --root "$scratch/images" --runroot "$scratch/run")

base=${1:-localhost/debian-python}
if [[ $# == 0 ]]; then
    mmdebstrap --quiet --variant=apt --include=python3,python3-venv,ca-certificates \
        bookworm "$scratch/base.tar"
    container=$("${buildah[@]}" from scratch)
    "${buildah[@]}" add --quiet "$container" "$scratch/base.tar" /
    "${buildah[@]}" config --env PATH=/usr/local/bin:/usr/bin:/bin "$container"
    "${buildah[@]}" commit --quiet --rm "$container" "$base"
fi

python3 -m pip download --quiet --require-hashes --only-binary :all: --dest "$scratch/wheels" \
    --requirement requirements/runtime.lock --requirement requirements/build.lock
# The OCI format has no place for a health check.
"${buildah[@]}" build --quiet --format docker --tag lifetest --build-arg "BASE_IMAGE=$base" \
    --build-arg PIP_NO_INDEX=1 --build-context "wheels=$scratch/wheels" .

configured() { "${buildah[@]}" inspect --type image lifetest | jq -r ".Docker.config | $1"; }
mapfile -t command < <(configured '.Entrypoint[], .Cmd[]')
mapfile -t health_check < <(configured '.Healthcheck.Test[1:][]')
container=$("${buildah[@]}" from lifetest)
root=$("${buildah[@]}" mount "$container")
port=$(python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
inside=("${buildah[@]}" run --cap-drop all --env LIFETEST_HOST=127.0.0.1 --env "LIFETEST_PORT=$port"
    --env LIFETEST_WORKERS=2 --env LIFETEST_API_KEYS=trial "$container" --)

touch "$scratch/log" "$scratch/started"
! "${inside[@]}" "${health_check[@]}" 2> /dev/null || fail "healthy before it has started"
"${inside[@]}" "${command[@]}" > "$scratch/log" 2>&1 &
runner=$!
service=$runner
call() { curl --silent --show-error --fail --noproxy '*' "http://127.0.0.1:$port$1" "${@:2}"; }
call /readyz --retry 60 --retry-delay 1 --retry-connrefused > /dev/null 2>&1 || fail "not ready"
"${inside[@]}" "${health_check[@]}" || fail "the health check"
# A signal to buildah's own processes would kill the service, so find it among their children.
until [[ $(ps -ww -o args= -p "$service") == /opt/lifetest/bin/python* ]]; do
    service=$(pgrep --oldest --parent "$service") || fail "its process was not found"
done
[[ $(ps -o uid= -p "$service") -ne 0 ]] || fail "it runs as root"

post() { call "$1" --header 'X-API-Key: trial' --json "$2"; }
request='{"sample": {"failures": [310, 455, 720, 880, 1130]}}'
! call /v1/weibull/fit --json "$request" 2> /dev/null || fail "answered without a key"
# scipy's weibull_min.fit, with the location held at 0, gives a shape of 2.6366.
post /v1/weibull/fit "$request" | jq -e '.shape.estimate - 2.6366 | fabs < 1e-3' > /dev/null ||
    fail "the fit"
post /v1/weibull/fit-batch "{\"lots\": [$request]}" | jq -e '.results[0].fit' > /dev/null ||
    fail "the batch"
post '/v1/weibull/fit/plot?format=png' "$request" | grep -ac IHDR > /dev/null || fail "the plot"
post '/v1/weibull/fit/report?format=pdf&language=vi' "{\"request\": $request}" |
    grep -ac '^%PDF' > /dev/null || fail "the report"
for page in / /docs /swagger/swagger-ui-bundle.js /openapi.json /metrics; do
    call "$page" > /dev/null || fail "$page"
done

kill -TERM "$service"
service=
wait "$runner" || fail "it did not stop cleanly"
jq -es 'all(.level == "info")' "$scratch/log" > /dev/null || fail "its log is not plain JSON lines"
# buildah cannot mount the root read-only, so look for what the service's user wrote.
written=$(find "$root" -path "$root/tmp" -prune -o -newer "$scratch/started" ! -user root -print)
[[ -z $written ]] || fail "it wrote outside /tmp: $written"
echo "The image works: user $(configured .User), $(du -sm "$root" | cut -f1) MiB."
