# The service, with its jobs on Dask: docker compose up --build --scale worker=4
# Dask runs whatever code it is sent, so its ports stay inside this network.
x-canon: &canon
  build: .
  restart: unless-stopped

services:
  service:
    <<: *canon
    ports: ["127.0.0.1:8000:8000"]
    environment:
      CANON_SCHEDULER: tcp://scheduler:8786
      CANON_TOKEN: ${CANON_TOKEN:-}
    volumes: ["state:/var/lib/canon"]
    depends_on: &after-scheduler
      scheduler: {condition: service_healthy}

  scheduler:
    <<: *canon
    command: [dask, scheduler, --no-dashboard]
    healthcheck:
      test: [CMD, python, -c, "import socket; socket.create_connection(('127.0.0.1', 8786), 2)"]
      interval: 5s
      start_period: 30s

  worker:
    <<: *canon
    command: [dask, worker, "tcp://scheduler:8786", --nthreads, "1", --no-dashboard]
    healthcheck: {disable: true}
    depends_on: *after-scheduler

volumes:
  state:
