FROM eclipse-temurin:17-jre
COPY bin /opt/hermes/bin
COPY lib /opt/hermes/lib
COPY LICENSE NOTICE /opt/hermes/
# A new socket volume takes its owner from this folder.
RUN useradd --uid 10001 --user-group --no-create-home hermes && install -d -o hermes -g hermes /run/hermes
ENV PATH=/opt/hermes/bin:$PATH
USER 10001:10001
ENTRYPOINT ["hermes"]
