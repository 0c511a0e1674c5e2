# The full image has the compiler that better-sqlite3 needs where no prebuilt binary can be had.
FROM node:20-bookworm AS build
WORKDIR /source
COPY . .
RUN npm ci && npm pack --ignore-scripts --pack-destination /tmp
RUN npm install --global --prefix /opt/label-hub /tmp/label-hub-*.tgz

FROM node:20-bookworm-slim
COPY --from=build /opt/label-hub /opt/label-hub
ENV PATH=/opt/label-hub/bin:$PATH \
    PRINTER_HUB_HOST=0.0.0.0 \
    PRINTER_HUB_PORT=8090 \
    PRINTER_HUB_DATA_DIR=/data
RUN install -d -o node -g node -m 700 /data
USER node
VOLUME /data
EXPOSE 8090
HEALTHCHECK --interval=30s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PRINTER_HUB_PORT}/healthz`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["label-hub"]
CMD ["serve"]
