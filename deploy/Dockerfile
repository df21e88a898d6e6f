# From the root of a checkout or of the unpacked archive:
#   docker build -f deploy/Dockerfile -t spillover .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mkdir /unpacked && if [ -f pom.xml ]; then \
      mvn -B -q -Dquick -Dmaven.test.skip -pl distribution -am package && \
      tar -xzf distribution/target/spillover-*.tar.gz -C /unpacked --strip-components=1; \
    else cp -R . /unpacked; fi

FROM eclipse-temurin:17-jre
RUN groupadd --gid 10001 spillover && \
    useradd --uid 10001 --gid 10001 --home-dir /var/lib/spillover --shell /usr/sbin/nologin spillover && \
    install -d -o 10001 -g 10001 /var/lib/spillover
COPY --from=build /unpacked /opt/spillover
# The rest of the memory is for RocksDB and the JVM itself. A container would not keep a cache.
ENV PATH=/opt/spillover/bin:$PATH \
    JAVA_OPTS="-XX:MaxRAMPercentage=60" \
    SPILLOVER_CACHE=""
USER 10001:10001
WORKDIR /var/lib/spillover
VOLUME /var/lib/spillover
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s --start-period=60s \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/live HTTP/1.0\\r\\nHost: 127.0.0.1\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200'"]
ENTRYPOINT ["spillover"]
# It asks for a token: set SPILLOVER_TOKEN.
CMD ["demo", "--host=0.0.0.0"]
