# An entry for the MiniZinc Challenge: the organisers' image, with fzn-sched as its default solver.
ARG YEAR=2025

FROM minizinc/mznc${YEAR}:latest AS build
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
    ca-certificates g++ python3-venv
# The image's own Python may be older than 3.11, so uv fetches one.
ENV UV_PYTHON_INSTALL_DIR=/opt/fzn-sched/python
RUN python3 -m venv /tools \
 && /tools/bin/pip install uv \
 && /tools/bin/uv venv --managed-python --python 3.13 /opt/fzn-sched/venv
COPY . /source
# Every run starts in a fresh container, so bytecode that is not written now is never kept.
RUN CC=gcc CXX=g++ /tools/bin/uv pip install --compile-bytecode \
    --python /opt/fzn-sched/venv/bin/python /source

FROM minizinc/mznc${YEAR}:latest
COPY --from=build /opt/fzn-sched /opt/fzn-sched
COPY docker/Preferences.json /root/.minizinc/Preferences.json
# The doctor's trial run also writes the bytecode of the standard modules that solving imports.
RUN ln -s /opt/fzn-sched/venv/bin/fzn-sched /usr/local/bin/fzn-sched \
 && fzn-sched register \
 && fzn-sched doctor \
 && minizinc --solvers | grep 'org.fzn-sched.fzn-sched, default solver'
