# docs/operate/deploy.md says how to run it, and how far it has been checked.
FROM node:24-bookworm-slim AS build
WORKDIR /opt/sluice
COPY . .
RUN npm ci --include=dev --no-audit --no-fund \
  && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:24-bookworm-slim
WORKDIR /opt/sluice
COPY --from=build /opt/sluice/package.json /opt/sluice/LICENSE ./
COPY --from=build /opt/sluice/node_modules node_modules
COPY --from=build /opt/sluice/bin bin
COPY --from=build /opt/sluice/dist dist
COPY --from=build /opt/sluice/drizzle/migrations drizzle/migrations
COPY --from=build /opt/sluice/deploy deploy
COPY --from=build /opt/sluice/docs docs
COPY --from=build /opt/sluice/examples examples
RUN ln -s /opt/sluice/bin/sluice.js /usr/local/bin/sluice \
  && install -d -o 1000 -g 1000 -m 700 /var/lib/sluice

# The base image's user, node. By number, so that an orchestrator can tell that it is not root.
USER 1000:1000
ENV HOST=0.0.0.0 PORT=8080 SLUICE_DATA_DIR=/var/lib/sluice
WORKDIR /var/lib/sluice
VOLUME /var/lib/sluice
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["sluice"]
CMD ["serve"]
