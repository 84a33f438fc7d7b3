FROM mysql:8.4
COPY plugin/hermes_udf.so /usr/lib64/mysql/plugin/
COPY docker/mysql-health.sh /usr/local/bin/
COPY sql/install.sql /docker-entrypoint-initdb.d/hermes.sql
