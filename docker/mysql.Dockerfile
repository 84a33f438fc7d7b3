FROM mysql:8.4
COPY plugin/hermes_udf.so /usr/lib64/mysql/plugin/
COPY docker/mysql-health.sh /usr/local/bin/
COPY sql/install.sql /docker-entrypoint-initdb.d/hermes.sql
# Functions belong to one server: a replica without the library would stop at these statements.
RUN sed -i '1i SET sql_log_bin = 0;' /docker-entrypoint-initdb.d/hermes.sql
