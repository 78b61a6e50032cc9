# One image for every stage, the client and the explorer.
FROM python:3.12-slim AS build
COPY . /source
RUN python -m venv /opt/lexkin \
    && /opt/lexkin/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.12-slim
RUN useradd --create-home --uid 10001 lexkin && install -d -o lexkin /data
COPY --from=build /opt/lexkin /opt/lexkin
ENV PATH=/opt/lexkin/bin:$PATH NUMBA_CACHE_DIR=/home/lexkin/numba
USER lexkin
WORKDIR /home/lexkin
# Compile the parser's kernels once, and not in every container.
RUN echo "Hello there." | lexkin parse > /dev/null
CMD ["lexkin", "--help"]
