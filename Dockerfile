FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm ci --ignore-scripts && npm pack --pack-destination /tmp
# Installing the tarball would ignore the lock file. Pruning drops the build tools that dependencies name as peers.
WORKDIR /opt/label-hub
RUN tar -xzf /tmp/label-hub-*.tgz --strip-components=1 \
    && cp /source/package-lock.json . \
    && npm ci --omit=dev --ignore-scripts \
    && npm prune --omit=dev --ignore-scripts --legacy-peer-deps

FROM node:24-bookworm-slim
COPY --from=build /opt/label-hub /opt/label-hub
ENV PRINTER_HUB_HOST=0.0.0.0 \
    PRINTER_HUB_PORT=8090 \
    PRINTER_HUB_DATA_DIR=/data
RUN ln -s /opt/label-hub/dist/label-hub.js /usr/local/bin/label-hub \
    && install -d -o node -g node -m 700 /data
USER node
VOLUME /data
# `label-hub backup` writes to the working folder.
WORKDIR /data
EXPOSE 8090
HEALTHCHECK --interval=30s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PRINTER_HUB_PORT}/healthz`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["label-hub"]
CMD ["serve"]
