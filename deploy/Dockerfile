# The context is the repository's root: docker build --file deploy/Dockerfile .
FROM node:22-bookworm-slim AS node

FROM maven:3.9-eclipse-temurin-17 AS build
COPY --from=node /usr/local/bin/node /usr/local/bin/
COPY --from=node /usr/local/lib/node_modules/npm /usr/local/lib/node_modules/npm
RUN ln -s ../lib/node_modules/npm/bin/npm-cli.js /usr/local/bin/npm
WORKDIR /source
COPY . .
# The build leaves a link to its tools, and a class-data archive that only this stage's JVM can read.
RUN tooling/scripts/build \
  && cp -R target/hearth /opt/hearth \
  && rm -f /opt/hearth/tools /opt/hearth/hearth.jsa \
  && mkdir /opt/hearth/engines \
  && cp -R engines/tools /opt/hearth/engines/tools \
  && ln -s engines/tools /opt/hearth/tools \
  && cp -R script-host LICENSE NOTICE.md /opt/hearth \
  && cp -R --parents deploy/licenses /opt/hearth

FROM eclipse-temurin:17-jre-jammy
RUN apt-get update \
  && apt-get install -y --no-install-recommends curl \
  && rm -rf /var/lib/apt/lists/* \
  && useradd --create-home --uid 1000 hearth \
  && install -d -o hearth -g hearth /data /cache /project
# Optional, but Vue's and Svelte's compilers run many times faster on Node than on GraalJS.
COPY --from=node /usr/local/bin/node /usr/local/bin/
COPY --from=build /opt/hearth /opt/hearth
RUN printf '#!/bin/sh\nhome=/opt/hearth\n. "$home/start"\n' >/usr/local/bin/hearth \
  && chmod +x /usr/local/bin/hearth \
  && hearth --make-archive
USER hearth
WORKDIR /project
ENTRYPOINT ["hearth"]
CMD ["hub", "--host", "0.0.0.0", "--data-dir", "/data"]
